#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>

#include "mega/options.hpp"
#include "mega/schedule.hpp"

namespace mega {

enum class StopReason {
  kGenerations,
  kStall,
  kCost,
  kGap,
  kSeconds,
  kInterrupted,
  kProven,
  // Only for the general problem's exact search, which then has no proof:
  kMemory,      ///< The proof needed more memory than there is.
  kNoProgress,  ///< The problem is too large for one, and local search has stopped gaining.
};

/// What really ran.
struct Platform {
  Backend backend = Backend::kCpu;
  std::string device;  ///< The instruction set, or the GPU's name.
  unsigned threads = 1;
  std::string note;  ///< Why no GPU was taken, or how it failed beside the exact solver.
};

/// The state of a run: after each generation of MEGA, or each gain of the exact search.
struct Progress {
  std::uint32_t generation = 0;
  double seconds = 0;
  Cost best = 0;
  double mean = 0;
  std::uint32_t distinct = 0;
  Cost lower_bound = 0;
};

/// The caller's hold on a run. `on_progress` is called on the thread that called solve().
struct Hooks {
  std::stop_token stop{};
  std::function<void(const Progress&)> on_progress{};
};

/// (cost − bound) / cost, or 0 at cost 0.
inline double relative_gap(Cost cost, Cost bound) {
  return cost == 0 ? 0.0 : static_cast<double>(cost - bound) / static_cast<double>(cost);
}

/// A schedule whose cost the reference has recomputed, and how it was found.
struct Solution {
  Schedule schedule;
  Cost lower_bound = 0;  ///< Proven: no schedule costs less.
  StopReason stop_reason = StopReason::kGenerations;
  Platform platform;
  std::uint32_t generations = 0;
  std::uint32_t best_generation = 0;  ///< The first to hold the best cost.
  std::uint64_t evaluations = 0;
  std::uint64_t nodes = 0;  ///< Of the exact search.
  double seconds = 0;
  double evaluate_seconds = 0;  ///< Breeding and evaluating, which are one fused step.
  double best_seconds = 0;
  std::optional<std::uint64_t> population_digest;  ///< MEGA, once its first population is whole.

  [[nodiscard]] bool optimal() const { return schedule.cost == lower_bound; }
  [[nodiscard]] double gap() const { return relative_gap(schedule.cost, lower_bound); }
};

}  // namespace mega
