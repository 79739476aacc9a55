#include "io/output/report/machine_chart.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "io/output/report/chart.hpp"
#include "io/output/report/html.hpp"
#include "io/output/report/time_axis.hpp"
#include "io/text/strings.hpp"

namespace mega {
namespace {

constexpr std::size_t kMostStrips = 60;
constexpr std::size_t kLongestLabel = 24;
constexpr double kLeftMargin = 100;

struct Punctuality {
  const char* style;
  const char* label;
};
constexpr std::array<Punctuality, 3> kPunctualities{
    {{"early", "early"}, {"on-time", "on time"}, {"tardy", "late"}}};

std::size_t punctuality_of(const ScheduledJob& one) {
  if (one.earliness > 0) return 0;
  return one.tardiness > 0 ? 2 : 1;
}

template <class Value>
double median_of(std::span<const ScheduledJob> jobs, const Value& value) {
  std::vector<double> values(jobs.size());
  std::ranges::transform(jobs, values.begin(),
                         [&](const ScheduledJob& one) { return static_cast<double>(value(one)); });
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

class MachineChart {
 public:
  MachineChart(const Instance& instance, const GeneralProblem& problem,
               std::span<const ScheduledJob> drawn)
      : instance_(instance), problem_(problem), drawn_(drawn) {
    for (const ScheduledJob& one : drawn) {
      if (!instance.is_down_time(one.job)) last_ = std::max(last_, one.end);
    }
    // The middle job gets the width of the middle name.
    const double letters = median_of(drawn, [&](const ScheduledJob& one) {
      return std::min<std::size_t>(instance.names(one.job).size(), 14);
    });
    const double length =
        median_of(drawn, [](const ScheduledJob& one) { return one.end - one.start; });
    const auto whole = static_cast<double>(last_ - instance.origin);
    const double fitting =
        length * Chart::width_within(kLeftMargin) / (Chart::kLetterWidth * letters + 12);
    span_ = static_cast<Time>(std::ceil(std::clamp(fitting, whole / kMostStrips, whole)));
    bar_height_ = std::clamp(Chart::kLetterWidth * (letters + 1), 30.0, 80.0);
  }

  [[nodiscard]] bool shows_due_dates() const {
    return span_ >= last_ - instance_.origin && problem_.machines() <= 16;
  }

  [[nodiscard]] std::string svg() const {
    if (shows_due_dates()) {
      Time last = last_;
      for (const ScheduledJob& one : drawn_)
        last = std::max(last, instance_.has_due_date(one.job) ? problem_.jobs()[one.job].due : 0);
      return strip(instance_.origin, std::min(last, last_ + span_ / 2));
    }
    std::string strips;
    const auto [first, span] = whole_days();
    for (Time from = first; from < last_; from += span) strips += strip(from, from + span);
    return strips;
  }

 private:
  /// With a calendar, strips of about a day or more begin with a working day.
  [[nodiscard]] std::pair<Time, Time> whole_days() const {
    const Timeline& timeline = instance_.timeline;
    if (!timeline.has_dates()) return {instance_.origin, span_};
    const double unit = instance_.time(1).value();
    const double day = timeline.length_of(Unit::kDay).value() / unit;
    const double days = static_cast<double>(span_) / day;
    const double span =
        day * (days >= 0.75 ? std::floor(days + 0.3) : 1 / std::ceil(1 / days - 0.3));
    const double before =
        timeline.time_of(midnight_of(timeline.calendar.from().value_or(0))).value() / unit;
    if (span < 1 || span != std::floor(span)) return {instance_.origin, span_};
    return {instance_.origin + std::llround(std::fmod(before, span)), std::llround(span)};
  }

  [[nodiscard]] std::string strip(Time from, Time to) const {
    const double lanes = problem_.machines();
    Chart chart(time_axis(instance_, from, to), {"", 0, lanes, Axis::Scale::kBare},
                lanes * bar_height_ / bar_share(), kLeftMargin);
    for (std::uint32_t machine = 0; machine < problem_.machines(); ++machine)
      chart.row_label(lanes - machine - 0.97 + bar_share() / 2,
                      printable(instance_.machine_label(machine), 14));
    bool has_job = false;
    for (const ScheduledJob& one : drawn_) {
      if (one.end <= from || one.start - one.setup.time >= to) continue;
      has_job |= !instance_.is_down_time(one.job);
      draw(chart, one, from, to);
    }
    return has_job ? chart.svg("Machines from " + instance_.start_text(from)) : "";
  }

  [[nodiscard]] double bar_share() const { return shows_due_dates() ? 0.6 : 0.88; }

  void draw(Chart& chart, const ScheduledJob& one, Time from, Time to) const {
    const auto when = [&](Time time) { return instance_.instant(time).value(); };
    const double foot = problem_.machines() - one.machine - 0.97;
    const double top = foot + bar_share();
    const bool is_down = instance_.is_down_time(one.job);
    const std::string name = is_down ? "down" : printable(instance_.names(one.job), 100);
    if (one.setup.time > 0 && one.start > from) {
      chart.box({when(one.start - one.setup.time), foot + bar_share() / 4},
                {when(one.start), top - bar_share() / 4}, "setup",
                fmt::format("Set-up for {}: {}", name, instance_.length_text(one.setup.time)));
    }
    if (one.start >= to) return;

    const GeneralJob& job = problem_.jobs()[one.job];
    const std::string style = is_down ? "down" : kPunctualities.at(punctuality_of(one)).style;
    std::string tooltip = fmt::format("{}: {} to {}", name, instance_.start_text(one.start),
                                      instance_.end_text(one.end));
    if (instance_.has_due_date(one.job))
      tooltip += fmt::format(
          ", due {}{}", job.due_from < job.due ? instance_.start_text(job.due_from) + " to " : "",
          instance_.end_text(job.due));
    chart.box({when(one.start), foot}, {when(one.end), top}, style + " job", tooltip,
              one.start >= from ? bar_id(one.job) : "");
    chart.box_label({when(one.start), foot}, {when(one.end), top}, printable(name, kLongestLabel));
    if (!shows_due_dates() || !instance_.has_due_date(one.job)) return;
    const Point due{when(job.due), foot + 0.85};
    chart.line({{when(one.end), top}, due}, style + " thin");
    chart.dot(due, 2.5, style, tooltip);
  }

  const Instance& instance_;
  const GeneralProblem& problem_;
  std::span<const ScheduledJob> drawn_;
  Time last_ = instance_.origin + 1;
  Time span_ = 0;  ///< Of a strip.
  double bar_height_ = 0;
};

}  // namespace

std::string machine_chart(const Instance& instance, const GeneralProblem& problem,
                          std::span<const ScheduledJob> plan) {
  std::vector<std::pair<std::string, std::string>> legend;
  for (std::size_t kind = 0; kind < kPunctualities.size(); ++kind) {
    const auto count = std::ranges::count_if(plan, [&](const ScheduledJob& one) {
      return !instance.is_down_time(one.job) && punctuality_of(one) == kind;
    });
    legend.emplace_back(
        kPunctualities.at(kind).style,
        fmt::format("{} {}", grouped(std::to_string(count)), kPunctualities.at(kind).label));
  }
  if (instance.has(Feature::kSetups)) legend.emplace_back("setup", "set-up");
  if (instance.down_times > 0) legend.emplace_back("down", "down time (dashed)");
  const MachineChart chart(instance, problem, plan.first(std::min(plan.size(), kMostJobsShown)));
  return html_section(
      "Machines",
      fmt::format("A bar is a job, and a gap is idle time. {}{}",
                  chart.shows_due_dates() ? "A dot above the lane is a job's due date."
                                          : "Time runs on from each strip to the next.",
                  plan.size() > kMostJobsShown
                      ? fmt::format(" Only the first {} jobs are drawn.", kMostJobsShown)
                      : ""),
      html_legend(legend) + chart.svg());
}

}  // namespace mega
