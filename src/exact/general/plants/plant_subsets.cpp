#include "exact/general/plants/plant_subsets.hpp"

#include <bit>
#include <unordered_map>

namespace mega::exact::general {
namespace {

class PlantSubsets {
 public:
  PlantSubsets(Context& context, const Plant& plant, const RelaxedPlant& grid,
               const Completions& completions)
      : context_(context),
        plant_(plant),
        grid_(grid),
        completions_(completions),
        later_paths_(completions.paths()) {}

  void run() {
    finished_ = {{{0, {}}}};
    for (kind_ = 0; kind_ < plant_.kinds.size(); ++kind_) {
      for (std::size_t count = plant_.kinds[kind_].machines.size(); count > 0; --count) {
        later_paths_ -= completions_.shortest(kind_);
        fill_machine();
      }
    }
    const Set all = (Set{1} << plant_.size()) - 1;
    if (finished_.back().contains(all)) context_.offer(context_.sequences_of(schedule_of(all)));
    context_.raise_for_cheaper(kCostLimit);
  }

 private:
  using Set = std::uint32_t;
  /// By a set of jobs, with the last family in the bits above it.
  using Layer = std::unordered_map<Set, CostProfile>;
  /// The best for a set of jobs on the machines so far.
  struct Finished {
    Cost cost = 0;
    CostProfile::Order order = 0;  ///< On the last of them.
  };

  static constexpr std::size_t kBytesOfEntry = 64;

  [[nodiscard]] Set key_of(Set jobs, std::uint32_t family) const {
    return jobs | family << plant_.size();
  }

  void fill_machine() {
    const MachineKind& kind = plant_.kinds[kind_];
    std::vector<Layer> layers(plant_.size() + 2);
    for (const auto& [jobs, before] : finished_.back())
      layers[std::popcount(jobs)].try_emplace(key_of(jobs, kind.families), kind.available_from,
                                              before.cost);
    finished_bytes_ += finished_.back().size() * kBytesOfEntry;
    finished_.emplace_back();
    for (std::size_t count = 0; count <= plant_.size(); ++count) {
      layer_bytes_ = 0;
      std::size_t done = 0;
      for (const auto& [key, profile] : std::exchange(layers[count], {})) {
        if (++done % 256 == 0)
          context_.limits.check(finished_bytes_ + finished_.back().size() * kBytesOfEntry +
                                layer_bytes_);
        extend(key & ~key_of(0, -1U), key >> plant_.size(), profile, layers[count + 1]);
      }
    }
  }

  /// The most that the jobs so far may cost, if their multipliers add up to `earned` and the
  /// machine in hand has the way `rest` before it.
  [[nodiscard]] Cost most_cost(Length earned, Length rest) const {
    const Cost to_come = completions_.multipliers().bound(later_paths_ + rest - earned);
    return to_come > upper_ / grid_.cost_step ? -1 : upper_ - 1 - to_come * grid_.cost_step;
  }

  void extend(Set jobs, std::uint32_t family, const CostProfile& profile, Layer& next) {
    const MachineKind& kind = plant_.kinds[kind_];
    const Multipliers& multipliers = completions_.multipliers();
    Length earned = 0;
    for (Set rest = jobs; rest != 0; rest &= rest - 1)
      earned += multipliers[std::countr_zero(rest)];

    if (const CostProfile::Piece& best = profile.cheapest(); best.cost <= most_cost(earned, 0)) {
      Finished& known = finished_.back().try_emplace(jobs, Finished{kCostLimit}).first->second;
      if (best.cost < known.cost) known = {best.cost, best.order};
    }
    for (const Operation& one : kind.operations) {
      if ((jobs >> one.job & 1) != 0) continue;
      longer_.assign(profile, kind.setup(family, one.family), one);
      // A later end leaves less room, and less room rules out more of the early ends.
      while (!longer_.empty() &&
             longer_.drop_above(most_cost(
                 earned + multipliers[one.job],
                 completions_.rest(kind_, one.family, longer_.first_time() / grid_.step)))) {
      }
      if (longer_.empty()) continue;
      CostProfile& known = next[key_of(jobs | Set{1} << one.job, one.family)];
      const std::size_t before = known.empty() ? 0 : known.bytes() + kBytesOfEntry;
      lower_.assign_lower(known, longer_);
      known = lower_;
      layer_bytes_ += known.bytes() + kBytesOfEntry - before;
    }
  }

  [[nodiscard]] std::vector<Visits> schedule_of(Set jobs) const {
    std::vector<Visits> schedule(finished_.size() - 1);
    for (std::size_t machine = schedule.size(); machine-- > 0;) {
      for (const JobIndex job : CostProfile::jobs_of(finished_[machine + 1].at(jobs).order)) {
        schedule[machine].push_back({job, 0});
        jobs ^= Set{1} << job;
      }
    }
    return schedule;
  }

  Context& context_;
  const Plant& plant_;
  const RelaxedPlant& grid_;
  const Completions& completions_;
  Cost upper_ = context_.upper();

  std::size_t kind_ = 0;                                     ///< Of the machine in hand.
  Length later_paths_;                                       ///< Of those after it.
  std::vector<std::unordered_map<Set, Finished>> finished_;  ///< After no machine, after one, ...
  CostProfile longer_;
  CostProfile lower_;
  std::size_t finished_bytes_ = 0;
  std::size_t layer_bytes_ = 0;
};

}  // namespace

void prove_by_subsets(Context& context, const Plant& plant, const RelaxedPlant& grid,
                      const Completions& completions) {
  PlantSubsets(context, plant, grid, completions).run();
}

}  // namespace mega::exact::general
