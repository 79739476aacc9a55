#include "exact/general/plants/plant_context.hpp"

#include <numeric>

namespace mega::exact::general {
namespace {

constexpr std::int64_t kWorkOfMove = 120;

Cost above_all_costs(const Plant& plant) {
  std::vector<Cost> most(plant.size());
  for (const MachineKind& kind : plant.kinds) {
    std::vector<Cost> dearest(kind.families);
    for (std::size_t i = 0; i < kind.setups.size(); ++i) {
      if (kind.setups[i].time != kNoSetup.time)
        dearest[i % kind.families] = std::max(dearest[i % kind.families], kind.setups[i].cost);
    }
    for (const Operation& one : kind.operations) {
      most[one.job] =
          std::max(most[one.job], dearest[one.family] +
                                      std::max(one.cost(one.ends.first), one.cost(one.ends.last)));
    }
  }
  return std::accumulate(most.begin(), most.end(), Cost{1});
}

}  // namespace

PlantContext::PlantContext(const Plant& reduced, const search::Breeder& breeder,
                           search::Individual first, std::uint64_t seed, Workers& threads,
                           const Limits& stops, Listener listener)
    : Context(threads, stops,
              [this, on_bound = std::move(listener.on_bound)](Cost bound) {
                if (bound < above_all_) on_bound(bound);
              }),
      plant(reduced),
      problem_(breeder.problem()),
      on_schedule_(std::move(listener.on_schedule)),
      above_all_(above_all_costs(reduced)),
      best_(std::move(first)),
      search_(breeder, seed, best_) {
  on_schedule_(best_);
}

Cost PlantContext::typical_cost() const {
  return std::accumulate(best_.costs.begin(), best_.costs.end(), Cost{0}) / plant.cost_unit;
}

Sequences PlantContext::sequences_of(std::span<const Visits> schedule) const {
  Sequences sequences(problem_.machines());
  auto visits = schedule.begin();
  for (const MachineKind& kind : plant.kinds) {
    for (const std::uint32_t machine : kind.machines) {
      for (const Visit& visit : *visits++) sequences[machine].push_back(visit.job);
    }
  }
  return sequences;
}

void PlantContext::take(search::Individual other) {
  if (other.score < best_.score) on_schedule_(best_ = std::move(other));
  throw_if_done();
}

void PlantContext::offer(const Sequences& sequences) { take({problem_, sequences}); }

void PlantContext::improve(std::int64_t work) {
  for (work_owed_ += work; work_owed_ > 0;) {
    if (search_.is_cold() && best_.score < search_.best().score) search_.adopt(best_);
    const std::uint64_t before = search_.moves();
    // The population is sized for one thread, so that the course is the same on any number.
    search_.step({1, workers.in_parallel()}, std::nullopt, limits);
    work_owed_ -= kWorkOfMove * static_cast<std::int64_t>(search_.moves() - before);
    take(search_.best());
  }
}

}  // namespace mega::exact::general
