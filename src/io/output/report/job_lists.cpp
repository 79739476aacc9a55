#include "io/output/report/job_lists.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/output/plan_review.hpp"
#include "io/output/report/html.hpp"
#include "io/output/report/machine_chart.hpp"
#include "io/text/strings.hpp"

namespace mega {
namespace {

/// `last_drawn` is the start of the last job that has a bar.
std::string job_table(const Instance& instance, std::span<const ScheduledJob> jobs,
                      bool with_machine, Time last_drawn) {
  const bool with_setups = !with_machine && instance.has(Feature::kSetups);
  const bool with_changes = !instance.previous.empty();
  std::vector<std::vector<std::string>> rows;
  const auto add = [&](const std::string& job, std::string machine, std::string setup,
                       std::vector<std::string> times, std::string change) {
    std::vector<std::string>& row = rows.emplace_back(1, job);
    if (with_machine && instance.machines() > 1) row.push_back(std::move(machine));
    if (with_setups) row.push_back(std::move(setup));
    std::ranges::move(times, std::back_inserter(row));
    if (with_changes) row.push_back(std::move(change));
  };
  add("Job", "Machine", "Set-up", {"Start", "End", "Due", "Late by", "Cost"}, "Change");
  std::vector<RowMark> marks;
  for (const ScheduledJob& one : jobs) {
    const bool is_down = instance.is_down_time(one.job);
    const auto length = [&](Time time) {
      return time > 0 ? grouped(instance.length_text(time)) : "";
    };
    add(is_down ? "down" : printable(instance.names(one.job), 100),
        printable(instance.machine_label(one.machine), 100), length(one.setup.time),
        {instance.start_text(one.start), instance.end_text(one.end),
         instance.time_text(instance.due_value(one.job)), length(one.tardiness),
         is_down ? "" : grouped(instance.cost_text(one.cost))},
        printable(change_of(instance, one), 100));
    const bool has_bar = instance.general() != nullptr && !is_down && one.start <= last_drawn;
    marks.push_back({is_down                              ? "down"
                     : one.tardiness > 0 && !with_machine ? "late"
                                                          : "",
                     has_bar ? bar_id(one.job) : ""});
  }
  return html_table(rows, marks);
}

Time last_drawn(std::span<const ScheduledJob> plan) {
  return plan.size() > kMostJobsShown ? plan[kMostJobsShown].start - 1 : kCostLimit;
}

}  // namespace

std::string late_section(const Instance& instance, std::span<const ScheduledJob> plan) {
  constexpr std::size_t kMostLate = 500;
  const std::vector<ScheduledJob> late = late_jobs(plan);
  if (late.empty()) return html_section("Late orders", "None is late.", "");
  const std::span shown = std::span(late).first(std::min(late.size(), kMostLate));
  return html_section(
      "Late orders",
      fmt::format(
          "{} of {}, the costliest first.{}", late.size(), instance.own_jobs(),
          shown.size() < late.size() ? fmt::format(" Only {} are listed.", shown.size()) : ""),
      job_table(instance, shown, true, last_drawn(plan)));
}

std::string plan_section(const Instance& instance, std::span<const ScheduledJob> plan) {
  std::vector<std::vector<ScheduledJob>> machines(instance.machines());
  for (const ScheduledJob& one : plan.first(std::min(plan.size(), kMostJobsShown)))
    machines[one.machine].push_back(one);
  std::string lists;
  for (std::uint32_t m = 0; m < machines.size(); ++m) {
    if (machines[m].empty()) continue;
    // A long list gets its own printed page, to hand out.
    const bool has_own_page = plan.size() > 40 && !lists.empty();
    if (machines.size() > 1)
      lists += fmt::format("<h3{}>{}</h3>", has_own_page ? R"( class="machine")" : "",
                           escaped(printable(instance.machine_label(m), 100)));
    lists += job_table(instance, machines[m], false, last_drawn(plan));
  }
  return html_section(
      "The plan",
      plan.size() > kMostJobsShown
          ? fmt::format("The first {} jobs, in running order. --schedule writes all.",
                        kMostJobsShown)
          : "In running order.",
      lists);
}

}  // namespace mega
