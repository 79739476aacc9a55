#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "mega/general_problem.hpp"

namespace mega::exact::general {

/// From `first` to `last`, both included.
struct Interval {
  [[nodiscard]] bool empty() const { return first > last; }
  [[nodiscard]] bool contains(Time time) const { return time >= first && time <= last; }
  [[nodiscard]] Interval within(Interval other) const {
    return {std::max(first, other.first), std::min(last, other.last)};
  }
  void include(Time time) { *this = {std::min(first, time), std::max(last, time)}; }

  Time first = kCostLimit;
  Time last = -kCostLimit;
};

/// A job on one kind of machine. Its rules keep the same optimum as those of dominance.hpp.
struct Operation {
  [[nodiscard]] Cost cost(Time end) const {
    return alpha * std::max<Time>(due_from - end, 0) + beta * std::max<Time>(end - due, 0);
  }
  [[nodiscard]] Time best_end() const { return std::clamp(due_from, ends.first, ends.last); }
  [[nodiscard]] Interval ends_cheaper_than(Cost limit) const;

  /// An early job would rather wait.
  [[nodiscard]] bool may_idle_after(Time end) const { return end >= best_end(); }
  /// A job that could start sooner for nothing would.
  [[nodiscard]] bool may_idle_before(Time end) const { return end <= best_end(); }
  /// Whether `next` may follow with no idle time. Within a family, exchanging two neighbours
  /// changes no set-up. Between families there is no such rule.
  [[nodiscard]] bool may_precede(Time end, const Operation& next, Time next_end) const {
    if (family != next.family) return true;
    const Time sooner = end - p + next.p;
    if (sooner < next.ends.first || next_end > ends.last) return job != next.job;
    return cost(end) + next.cost(next_end) <
               next.cost(sooner) + cost(next_end) + (rank < next.rank ? 1 : 0) &&
           job != next.job;
  }

  JobIndex job;
  std::uint32_t family;  ///< Among those of its kind.
  std::uint32_t rank;    ///< Of its job's due date.
  Time p;                ///< With the part of its set-up that it needs after every other job.
  Interval ends;         ///< Never empty.
  Time due_from;         ///< 0 if it is never early.
  Time due;
  Rate alpha;
  Rate beta;
};

/// The set-up from a family to itself, if it has only one job.
inline constexpr Setup kNoSetup{kCostLimit, kCostLimit};

/// Machines that can exchange their sequences.
struct MachineKind {
  /// The family `families` stands for the machine's start.
  [[nodiscard]] const Setup& setup(std::uint32_t before, std::uint32_t after) const {
    return setups[std::size_t{before} * families + after];
  }
  [[nodiscard]] Setup& setup(std::uint32_t before, std::uint32_t after) {
    return setups[std::size_t{before} * families + after];
  }
  [[nodiscard]] Time horizon() const;

  std::vector<std::uint32_t> machines;  ///< Their numbers in the problem.
  Time available_from = 0;
  std::uint32_t families = 0;
  std::vector<Setup> setups;
  std::vector<Operation> operations;  ///< By family.
};

/// A GeneralProblem as its bounds and proofs take it: with like machines and like families merged,
/// time 0 at the first start that can be of use, and in the largest units that keep it whole.
struct Plant {
  [[nodiscard]] std::size_t size() const { return off_machine.size(); }
  /// Of each job alone.
  [[nodiscard]] std::vector<double> least_costs() const;
  /// Calls visit(operation) for those of all kinds.
  template <class Visit>
  void for_each_operation(const Visit& visit) const {
    for (const MachineKind& kind : kinds) std::ranges::for_each(kind.operations, visit);
  }

  std::vector<MachineKind> kinds;
  /// What each job costs if it takes no machine time. Only a coarse grid allows that.
  std::vector<Cost> off_machine;
  Cost cost_unit = 1;  ///< The problem's cost for 1 here.
};

/// None if its tables would be too large.
std::optional<Plant> reduce_plant(const GeneralProblem& problem);

/// About the time from one job's end to the next one's on a busy machine.
double mean_pitch(const Plant& plant);

enum class Rounding : std::uint8_t {
  kNearest,  ///< Keeps the machines as full as they are, but is no relaxation.
  kDown,     ///< Any schedule, with its ends rounded down, fits the grid and is no dearer there.
};

/// The plant with `step` units of time and `cost_step` units of cost as one.
Plant on_grid(const Plant& plant, Time step, Cost cost_step, Rounding rounding);

}  // namespace mega::exact::general
