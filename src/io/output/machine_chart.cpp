#include "io/output/machine_chart.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <vector>

#include "io/output/chart.hpp"
#include "io/output/html.hpp"
#include "io/output/time_axis.hpp"
#include "io/text/strings.hpp"

namespace mega {
namespace {

constexpr std::size_t kMostJobsDrawn = 2000;
constexpr std::size_t kMostJobsJoined = 150;

struct Punctuality {
  const char* style;
  const char* label;
};
constexpr std::array<Punctuality, 3> kPunctualities{
    {{"early", "early"}, {"on-time", "on time"}, {"tardy", "tardy"}}};

std::size_t punctuality_of(const ScheduledJob& one) {
  if (one.earliness > 0) return 0;
  return one.tardiness > 0 ? 2 : 1;
}

}  // namespace

std::string machine_chart(const Instance& instance, const GeneralProblem& problem,
                          std::span<const ScheduledJob> plan) {
  const auto when = [&](Time time) { return instance.instant(time).value(); };
  const std::span drawn = plan.first(std::min(plan.size(), kMostJobsDrawn));
  Time last = 0;
  for (const ScheduledJob& one : drawn)
    last = std::max({last, one.end, problem.jobs()[one.job].due});

  const double lanes = problem.machines();
  Chart chart(time_axis(instance, instance.origin, last), {"", 0, lanes, Axis::Scale::kBare},
              lanes * (lanes > 16 ? 16 : 56), 90);
  for (std::uint32_t machine = 0; machine < problem.machines(); ++machine) {
    chart.row_label(lanes - machine - 0.7, printable(instance.machine_label(machine), 13));
  }
  for (const ScheduledJob& one : drawn) {
    const GeneralJob& job = problem.jobs()[one.job];
    const double foot = lanes - one.machine - 0.95;
    const std::string style = kPunctualities.at(punctuality_of(one)).style;
    const std::string tooltip =
        fmt::format("{}: {} to {}, due {}{}", printable(instance.names(one.job), 100),
                    instance.start_text(one.start), instance.end_text(one.end),
                    job.due_from < job.due ? instance.start_text(job.due_from) + " to " : "",
                    instance.end_text(job.due));
    const Point due{when(job.due), foot + 0.78};
    if (one.setup.time > 0) {
      chart.box({when(one.start - one.setup.time), foot}, {when(one.start), foot + 0.5},
                "setup job", "Set-up for " + printable(instance.names(one.job), 100));
    }
    chart.box({when(one.start), foot}, {when(one.end), foot + 0.5}, style + " job", tooltip);
    chart.box_label({when(one.start), foot}, {when(one.end), foot + 0.5},
                    printable(instance.names(one.job)));
    if (plan.size() <= kMostJobsJoined)
      chart.line({{when(one.end), foot + 0.5}, due}, style + " thin");
    chart.dot(due, 2.5, style, tooltip);
  }

  std::vector<std::pair<std::string, std::string>> legend;
  for (std::size_t kind = 0; kind < kPunctualities.size(); ++kind) {
    const auto count = std::ranges::count(plan, kind, punctuality_of);
    legend.emplace_back(
        kPunctualities.at(kind).style,
        fmt::format("{} {}", grouped(std::to_string(count)), kPunctualities.at(kind).label));
  }
  if (instance.has(Feature::kSetups)) legend.emplace_back("setup", "set-up");
  return html_section(
      "Machines",
      fmt::format(
          "A bar is a job, a gap is idle time, and a dot above the lane is a job's due date.{}",
          drawn.size() < plan.size()
              ? fmt::format(" Only the first {} jobs are drawn.", drawn.size())
              : ""),
      html_legend(legend) + chart.svg("Machines"));
}

}  // namespace mega
