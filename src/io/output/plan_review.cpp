#include "io/output/plan_review.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/text/strings.hpp"

namespace mega {
namespace {

/// A plan's dates show whole seconds.
double tolerance_of(const Instance& instance) {
  return instance.timeline.has_dates() ? instance.timeline.length_of(Unit::kSecond).value() : 1e-6;
}

/// One that was running goes on.
bool has_shifted(const Instance& instance, const ScheduledJob& one, const PreviousPlace& before) {
  return std::abs(instance.instant(one.start).value() - std::max(before.start.value(), 0.0)) >
         tolerance_of(instance);
}

}  // namespace

std::vector<ScheduledJob> late_jobs(std::span<const ScheduledJob> plan) {
  std::vector<ScheduledJob> late;
  std::ranges::copy_if(plan, std::back_inserter(late),
                       [](const ScheduledJob& one) { return one.tardiness > 0; });
  std::ranges::stable_sort(late, std::greater{}, [](const ScheduledJob& one) {
    return std::pair(one.cost - one.setup.cost, one.tardiness);
  });
  return late;
}

PlanChanges::PlanChanges(const Instance& instance, std::span<const ScheduledJob> plan) {
  for (const ScheduledJob& one : plan) {
    const std::optional<PreviousPlace>& before = instance.previous[one.job];
    if (!before) {
      added.push_back(one.job);
      continue;
    }
    if (before->machine != one.machine) moved.push_back(one.job);
    if (before->machine == one.machine && has_shifted(instance, one, *before))
      shifted.push_back(one.job);
    if (one.tardiness > 0 &&
        before->end.value() <=
            instance.instant(one.end - one.tardiness).value() + tolerance_of(instance))
      newly_late.push_back(one.job);
  }
}

std::vector<std::string> change_sentences(const Instance& instance,
                                          std::span<const ScheduledJob> plan) {
  if (instance.previous.empty()) return {};
  const PlanChanges changes(instance, plan);
  std::vector<std::string> sentences;
  const auto say = [&](const std::vector<JobIndex>& jobs, const char* what) {
    Mentions names;
    for (const JobIndex job : jobs) names.add([&] { return cited(instance.names(job)); });
    if (names) sentences.push_back(fmt::format("{} {}: {}", jobs.size(), what, names.text()));
  };
  say(changes.added, "new");
  say(changes.moved, "on another machine");
  say(changes.newly_late, "late now, and not before");
  const std::size_t same =
      plan.size() - changes.added.size() - changes.moved.size() - changes.shifted.size();
  sentences.push_back(fmt::format("{} at another time on the same machine, and {} as before",
                                  changes.shifted.size(), same));
  return sentences;
}

std::string change_of(const Instance& instance, const ScheduledJob& one) {
  if (one.job >= instance.previous.size()) return {};
  const std::optional<PreviousPlace>& before = instance.previous[one.job];
  if (!before) return "new";
  if (before->machine != one.machine) return "was on " + instance.machine_label(before->machine);
  if (!has_shifted(instance, one, *before)) return {};
  return instance.instant(one.start).value() > before->start.value() ? "later" : "earlier";
}

}  // namespace mega
