#include "io/output/sweep_summary.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>

namespace mega {
namespace {

using Group = std::vector<const SweepRun*>;

/// Without k and the seed, also where a whole instance is swept.
Json group_of(Json coordinates) {
  for (const char* key : {"seed", "instance.k", "instance.benchmark.k"}) coordinates.erase(key);
  for (const auto& [key, value] : coordinates.items()) {
    if (!key.starts_with("instance") || !value.is_object()) continue;
    value.erase("k");
    if (value.contains("benchmark")) value["benchmark"].erase("k");
  }
  return coordinates;
}

template <class ValueOf>
double mean_over(const Group& group, ValueOf value_of) {
  double sum = 0;
  for (const SweepRun* run : group) sum += std::invoke(value_of, *run->result);
  return sum / static_cast<double>(group.size());
}

bool lacks_schedule(const SweepRun* run) { return !run->result->has_schedule(); }

void measure_costs(Group group, GroupSummary& summary) {
  std::erase_if(group, lacks_schedule);
  if (group.empty()) return;
  const auto count = static_cast<double>(group.size());
  const double mean = mean_over(group, [](auto& run) { return run.cost.value(); });
  const double variance =
      mean_over(group, [&](auto& run) { return std::pow(run.cost.value() - mean, 2); });
  summary.mean_cost = mean;
  summary.best_cost = std::ranges::min(group, [](auto* a, auto* b) {
                        return compare(a->result->cost, b->result->cost) < 0;
                      })->result->cost;
  summary.stdev_cost = group.size() > 1 ? std::sqrt(variance * count / (count - 1)) : 0.0;
  summary.mean_gap = mean_over(group, [](auto& run) { return run.gap.value_or(0); });
}

GroupSummary measure(const Group& group) {
  const auto mean = [&](auto value_of) { return mean_over(group, value_of); };
  GroupSummary summary;
  summary.coordinates = group_of(group.front()->coordinates);
  summary.runs = group.size();
  measure_costs(group, summary);
  summary.share_proven = mean([](auto& run) { return run.status == Status::kOptimal ? 1 : 0; });
  summary.mean_generations = mean(&RunResult::generations);
  summary.mean_generations_to_best = mean(&RunResult::best_generation);
  summary.mean_seconds = mean([](auto& run) { return run.seconds.value(); });
  summary.mean_seconds_to_best = mean([](auto& run) { return run.best_seconds.value(); });
  return summary;
}

GroupSummary::Comparison compare_group(const Group& group) {
  GroupSummary::Comparison comparison;
  std::vector<double> improvements;
  for (const SweepRun* run : group) {
    if (!run->reference) continue;
    const int order = lacks_schedule(run) ? 1 : compare(run->result->cost, *run->reference);
    ++(order < 0 ? comparison.better : order == 0 ? comparison.equal : comparison.worse);
    const double reference = run->reference->value();
    if (reference > 0 && !lacks_schedule(run))
      improvements.push_back(100 * (reference - run->result->cost.value()) / reference);
  }
  if (!improvements.empty()) {
    comparison.mean_improvement_percent = std::reduce(improvements.begin(), improvements.end()) /
                                          static_cast<double>(improvements.size());
  }
  return comparison;
}

}  // namespace

std::vector<GroupSummary> summarise(std::span<const SweepRun> runs, bool compare_with_reference) {
  std::vector<Group> groups;
  std::map<std::string, std::size_t> numbers;
  for (const SweepRun& run : runs) {
    const auto [entry, fresh] =
        numbers.emplace(dump_compact(group_of(run.coordinates)), groups.size());
    if (fresh) groups.emplace_back();
    groups[entry->second].push_back(&run);
  }
  const bool any_lacks_schedule =
      std::ranges::any_of(runs, [](const SweepRun& run) { return lacks_schedule(&run); });
  std::vector<GroupSummary> summaries;
  for (const Group& group : groups) {
    summaries.push_back(measure(group));
    if (any_lacks_schedule)
      summaries.back().without_schedule = std::ranges::count_if(group, lacks_schedule);
    if (compare_with_reference) summaries.back().comparison = compare_group(group);
  }
  return summaries;
}

}  // namespace mega
