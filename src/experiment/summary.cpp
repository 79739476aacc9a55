#include "experiment/summary.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "experiment/sweep_queue.hpp"
#include "problem/int128.hpp"

namespace mega::experiment {
namespace {

using Runs = std::vector<const Json*>;

Decimal decimal_of(const Json& number) { return as_decimal(number).value_or(Decimal{}); }

/// Exactly: costs that differ in their last digit are not equal.
int compare(const Decimal& a, const Decimal& b) {
  if (a.places > b.places) return -compare(b, a);
  const std::optional<std::int64_t> scaled = a.scaled(b.places);
  if (!scaled || *scaled > b.digits) return 1;
  return *scaled < b.digits ? -1 : 0;
}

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

void add_measures(const Runs& runs, Json& row) {
  const auto count = static_cast<double>(runs.size());
  const auto mean_of = [&](auto measure) {
    return std::accumulate(runs.begin(), runs.end(), 0.0,
                           [&](double sum, auto* run) { return sum + measure(*run); }) /
           count;
  };
  const auto mean_at = [&](const char* pointer) {
    return mean_of(
        [at = Json::json_pointer(pointer)](const Json& run) { return as_double(run.at(at)); });
  };
  const double mean = mean_at("/cost");
  const double variance =
      mean_of([&](const Json& run) { return std::pow(as_double(run.at("cost")) - mean, 2); });
  const Json* best = *std::min_element(runs.begin(), runs.end(), [](auto* a, auto* b) {
    return compare(decimal_of(a->at("cost")), decimal_of(b->at("cost"))) < 0;
  });
  row["runs"] = runs.size();
  row["mean_cost"] = mean;
  row["best_cost"] = best->at("cost");
  row["stdev_cost"] = runs.size() > 1 ? std::sqrt(variance * count / (count - 1)) : 0.0;
  row["mean_gap"] = mean_at("/gap");
  row["share_proven"] =
      mean_of([](const Json& run) { return run.at("status") == "optimal" ? 1.0 : 0.0; });
  row["mean_generations"] = mean_at("/generations");
  row["mean_generations_to_best"] = mean_at("/best_generation");
  row["mean_seconds"] = mean_at("/seconds/total");
  row["mean_seconds_to_best"] = mean_at("/seconds/to_best");
}

void add_comparison(const Runs& runs, const ReferenceValues& reference, Json& row) {
  std::map<int, std::size_t> verdicts;
  std::vector<double> improvements;
  for (const Json* run : runs) {
    const Json& config = run->at("config");
    if (!config.contains("h")) continue;
    const Json& instance = config.at("instance");
    const auto k = (instance.contains("benchmark") ? instance.at("benchmark") : instance)
                       .value("k", std::int64_t{1});
    const auto value =
        reference.find(run->at("n").get<std::int64_t>(), k, decimal_of(config.at("h")));
    if (!value) continue;
    const Decimal cost = decimal_of(run->at("cost"));
    ++verdicts[compare(cost, *value)];
    if (value->digits > 0)
      improvements.push_back(100 * (value->value() - cost.value()) / value->value());
  }
  row["better"] = verdicts[-1];
  row["equal"] = verdicts[0];
  row["worse"] = verdicts[1];
  row["mean_improvement_percent"] =
      improvements.empty() ? Json()
                           : Json(std::reduce(improvements.begin(), improvements.end()) /
                                  static_cast<double>(improvements.size()));
}

}  // namespace

Json summarise(const Grid& grid, const std::vector<Json>& results,
               const std::optional<ReferenceValues>& reference) {
  Json rows = Json::array();
  std::vector<Runs> members;
  std::map<std::string, std::size_t> numbers;
  for (std::size_t run = 0; run < results.size(); ++run) {
    if (results[run].is_null() || was_interrupted(results[run])) continue;
    const Json group = group_of(grid.coordinates(run));
    const auto [entry, fresh] = numbers.emplace(dump_compact(group), rows.size());
    if (fresh) rows.push_back(group);
    members.resize(rows.size());
    members[entry->second].push_back(&results[run]);
  }
  for (std::size_t group = 0; group < rows.size(); ++group) {
    add_measures(members[group], rows[group]);
    if (reference) add_comparison(members[group], *reference, rows[group]);
  }
  return rows;
}

}  // namespace mega::experiment
