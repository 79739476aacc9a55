#include "io/output/report/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "io/config/names.hpp"
#include "io/output/plan_review.hpp"
#include "io/output/report/chart.hpp"
#include "io/output/report/html.hpp"
#include "io/output/report/job_lists.hpp"
#include "io/output/report/machine_chart.hpp"
#include "io/output/report/time_axis.hpp"
#include "io/output/status.hpp"
#include "io/text/strings.hpp"
#include "io/text/text.hpp"
#include "mega/solve.hpp"
#include "model/scheduled_job.hpp"

namespace mega {
namespace {

constexpr std::size_t kMostNamedRows = 40;
constexpr std::size_t kMostBars = 50;
constexpr std::size_t kMostNamedDots = 200;
constexpr std::size_t kMostPoints = 1000;
constexpr std::size_t kCostliest = 10;

class Report {
 public:
  Report(const Instance& instance, const GeneralSolution& solution)
      : instance_(instance),
        solution_(solution),
        n_(instance.own_jobs()),
        plan_(instance.scheduled(solution)),
        with_down_times_(instance.with_down_times(solution)) {}

  [[nodiscard]] std::string figures() const {
    return html_figures({{"Cost", money(solution_.schedule.cost)},
                         {"Lower bound", money(solution_.lower_bound)},
                         {"Gap", solution_.feasible() ? percent(solution_.gap()) : "none"},
                         {"Status", status_words(status_of(solution_))},
                         {"Jobs", grouped(std::to_string(n_))},
                         {"Start", instance_.start_text(plan_.front().start)},
                         instance_.general() != nullptr
                             ? std::pair("Machines", std::to_string(instance_.machines()))
                             : std::pair("Due date", instance_.end_text(common().due_date()))});
  }

  [[nodiscard]] std::string misses() const {
    if (solution_.feasible()) return {};
    return html_section(
        "Latest ends are missed", "This plan cannot be carried out as it was asked for.",
        R"(<ul><li class="warning">)" + escaped(miss_text(instance_, solution_)) + "</li></ul>");
  }

  [[nodiscard]] std::string reading() const {
    if (instance_.reading.empty() && instance_.notes.all().empty()) return {};
    return html_section("What was read", instance_.reading, html_list(instance_.notes.all()));
  }

  [[nodiscard]] std::string late() const {
    return is_for_planner() ? late_section(instance_, with_down_times_) : "";
  }
  [[nodiscard]] std::string all_jobs() const {
    return is_for_planner() ? plan_section(instance_, with_down_times_) : "";
  }

  [[nodiscard]] std::string changes() const {
    Notes sentences;
    for (std::string& sentence : change_sentences(instance_, plan_))
      sentences.note(std::move(sentence));
    return sentences.all().empty() ? ""
                                   : html_section("What changed", "Against the previous plan.",
                                                  html_list(sentences.all()));
  }

  [[nodiscard]] std::string schedule() const {
    const GeneralProblem* const general = instance_.general();
    return general != nullptr ? machine_chart(instance_, *general, with_down_times_)
                              : gantt() + v_shape();
  }

  [[nodiscard]] std::string gantt() const {
    const bool named = n_ <= kMostNamedRows;
    const std::size_t group = (n_ + kMostBars - 1) / kMostBars;
    const auto rows = static_cast<double>(n_);
    const double due = when(common().due_date());
    Chart chart(
        time_axis(instance_, plan_.front().start, std::max(plan_.back().end, common().due_date())),
        {named ? "" : "jobs in order, from the top", 0, rows, Axis::Scale::kBare},
        named ? 19 * rows : 260, named ? 150 : 70);
    for (std::size_t first = 0, end = 0; first < n_; first = end) {
      for (end = first + 1;
           end < std::min(first + group, n_) && side(plan_[end]) == side(plan_[first]);)
        ++end;
      const double top = rows - static_cast<double>(first);
      const double gap = named ? 0.12 : 0;
      const std::string what =
          end == first + 1 ? name(plan_[first]) : fmt::format("positions {} to {}", first + 1, end);
      chart.box({when(plan_[first].start), top - gap},
                {when(plan_[end - 1].end), rows - static_cast<double>(end) + gap},
                side(plan_[first]),
                fmt::format("{}: {} to {}", what, instance_.start_text(plan_[first].start),
                            instance_.end_text(plan_[end - 1].end)));
      if (named) chart.row_label(top - 0.5, printable(instance_.names(plan_[first].job), 20));
    }
    chart.line({{due, 0}, {due, rows}}, "due");

    std::vector<std::pair<std::string, std::string>> legend;
    for (const std::string_view kind : {"early", "straddling", "tardy"}) {
      const auto count =
          std::count_if(plan_.begin(), plan_.end(), [&](auto& one) { return side(one) == kind; });
      legend.emplace_back(kind, fmt::format("{} {}", grouped(std::to_string(count)),
                                            kind == "early" ? "early or on time" : kind));
    }
    legend.emplace_back("due", "due date (dashed)");
    return html_section(
        "Gantt chart",
        group == 1 ? "One bar for each job." : fmt::format("One bar for up to {} jobs.", group),
        html_legend(legend) + chart.svg("Gantt chart"));
  }

  [[nodiscard]] std::string v_shape() const {
    std::vector<std::size_t> shown = sample(n_);
    const auto straddler = std::find_if(plan_.begin(), plan_.end(),
                                        [&](auto& one) { return side(one) == "straddling"; });
    if (straddler != plan_.end())
      shown.push_back(static_cast<std::size_t>(straddler - plan_.begin()));
    double highest = 0;
    for (const std::size_t i : shown)
      highest = std::max(highest, std::isinf(ratio(plan_[i])) ? 0 : ratio(plan_[i]));
    Chart chart({"position", 0.5, static_cast<double>(n_) + 0.5, Axis::Scale::kWhole},
                {"time ÷ rate", 0, highest > 0 ? 1.08 * highest : 1}, 170);
    for (const std::size_t i : shown) {
      chart.dot({static_cast<double>(i + 1), ratio(plan_[i])}, n_ <= 100 ? 5 : 2, side(plan_[i]),
                n_ <= kMostNamedDots ? name(plan_[i]) : "");
    }
    return html_section("The V shape",
                        "Early jobs run by falling p/α and tardy jobs by rising p/β. A job with a "
                        "rate of 0 is drawn at the top.",
                        chart.svg("V shape"));
  }

  [[nodiscard]] std::string convergence(std::span<const Progress> history) const {
    while (!history.empty() && instance_.miss_in(history.front().best) > 0)
      history = history.subspan(1);
    if (history.empty()) return {};
    const bool by_generation = history.back().generation > 0;
    std::vector<Point> best;
    std::vector<Point> mean;
    const auto excess = [&](double cost) {
      if (std::isinf(cost)) return 100.0;
      return cost > 0 ? 100 * (cost - static_cast<double>(solution_.lower_bound)) / cost : 0;
    };
    double lowest = 100;
    double highest = 0;
    for (const std::size_t i : sample(history.size())) {
      const double x = by_generation ? history[i].generation : 1000 * history[i].seconds;
      if (!by_generation && !best.empty())
        best.push_back({x, best.back().y});  // Gains come in steps.
      best.push_back({x, excess(static_cast<double>(history[i].best))});
      mean.push_back({x, excess(history[i].mean)});
      for (const double gap : {best.back().y, mean.back().y}) {
        if (gap > 0) lowest = std::min(lowest, gap);
        highest = std::max(highest, gap);
      }
    }
    const double floor = std::pow(10, std::floor(std::log10(highest > 0 ? lowest / 2 : 1)));
    Chart chart({by_generation ? "generation" : "milliseconds", 0, best.back().x,
                 by_generation ? Axis::Scale::kWhole : Axis::Scale::kLinear},
                {"gap, %", floor, std::max(1.5 * highest, 10 * floor), Axis::Scale::kLogarithmic},
                170);
    if (by_generation) chart.line(mean, "second");
    chart.line(best, "main");
    chart.dot(best.back(), 4, "main");
    const std::string legend =
        by_generation ? html_legend({{"main", "best"}, {"second", "mean of the population"}}) : "";
    return html_section("Convergence", "The gap to the final lower bound, on a logarithmic scale.",
                        legend + chart.svg("Convergence"));
  }

  [[nodiscard]] std::string costliest() const {
    std::vector<ScheduledJob> top(std::min(kCostliest, n_));
    std::partial_sort_copy(
        plan_.begin(), plan_.end(), top.begin(), top.end(),
        [](auto& a, auto& b) { return a.cost != b.cost ? a.cost > b.cost : a.start < b.start; });
    std::vector<std::vector<std::string>> rows{
        {"Job", "Start", "End", "Earliness", "Tardiness", "Cost", "Share"}};
    const auto total = static_cast<double>(std::max<Cost>(solution_.schedule.cost, 1));
    for (const ScheduledJob& one : top) {
      rows.push_back({name(one), instance_.start_text(one.start), instance_.end_text(one.end),
                      length(one.earliness), length(one.tardiness), money(one.cost),
                      percent(static_cast<double>(one.cost) / total)});
    }
    return html_section("The costliest jobs",
                        instance_.has(Feature::kSetups)
                            ? "Each job's own earliness or tardiness cost, with that of its set-up."
                            : "Each job's own earliness or tardiness cost.",
                        html_table(rows));
  }

  [[nodiscard]] std::string footer() const {
    return fmt::format(
        "<p><br>mega_gpu {} on {} ({}), {:.3f} s, stopped by: {}. The reference has recomputed the "
        "cost.</p>\n",
        version(), name_of(solution_.platform.backend), escaped(solution_.platform.device),
        solution_.seconds, name_of(solution_.stop_reason));
  }

 private:
  /// With the paper's problem, about half of all jobs are late, and the V shape says more.
  [[nodiscard]] bool is_for_planner() const {
    return instance_.general() != nullptr || instance_.timeline.has_dates();
  }
  [[nodiscard]] const Problem& common() const { return std::get<Problem>(instance_.problem); }

  /// Evenly spread, with the first and the last.
  static std::vector<std::size_t> sample(std::size_t size) {
    std::vector<std::size_t> chosen(std::min(size, kMostPoints));
    for (std::size_t i = 1; i < chosen.size(); ++i)
      chosen[i] = i * (size - 1) / (chosen.size() - 1);
    return chosen;
  }

  [[nodiscard]] std::string_view side(const ScheduledJob& one) const {
    if (one.tardiness == 0) return "early";
    return one.start < common().due_date() ? "straddling" : "tardy";
  }

  [[nodiscard]] double ratio(const ScheduledJob& one) const {
    const Job& job = common().jobs()[one.job];
    const Rate rate = one.tardiness > 0 ? job.beta : job.alpha;
    return rate == 0 ? HUGE_VAL : when(job.p) / instance_.rate(rate).value();
  }

  [[nodiscard]] double when(Time time) const { return instance_.time(time).value(); }
  [[nodiscard]] std::string length(Time time) const { return grouped(instance_.length_text(time)); }
  [[nodiscard]] std::string money(Cost cost) const { return grouped(instance_.cost_text(cost)); }
  [[nodiscard]] std::string name(const ScheduledJob& one) const {
    return printable(instance_.names(one.job), 100);
  }

  const Instance& instance_;
  const GeneralSolution& solution_;
  std::size_t n_;
  std::vector<ScheduledJob> plan_;
  std::vector<ScheduledJob> with_down_times_;
};

}  // namespace

std::string chart_html(const Instance& instance, const GeneralSolution& solution) {
  const Report report(instance, solution);
  return html_fragment(report.figures() +
                       (instance.general() != nullptr ? report.schedule() : report.gantt()));
}

std::string report_html(const Instance& instance, const GeneralSolution& solution,
                        std::span<const Progress> history) {
  const Report report(instance, solution);
  return html_page("Schedule for " + std::filesystem::path(instance.source).filename().string(),
                   report.figures() + report.misses() + report.late() + report.changes() +
                       report.reading() + report.schedule() + report.all_jobs() +
                       report.convergence(history) + report.costliest() + report.footer());
}

}  // namespace mega
