#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "ga/batch.hpp"
#include "ga/draws.hpp"
#include "ga/roulette.hpp"
#include "mega/options.hpp"

namespace mega::ga {

/// Everything that decides how one island evolves.
struct PopulationSpec {
  std::uint32_t size = 0;
  std::uint32_t island = 0;
  std::uint64_t seed = 1;
  GaOptions ga{};
  /// Without it, a back end need not store a child that cannot survive.
  bool readable_children = false;
  std::uint32_t local_islands = 1;  ///< In this process, with this one. They share its hardware.

  [[nodiscard]] Draws draws(std::uint32_t generation) const {
    return {seed, island, generation, static_cast<std::uint64_t>(ga.crossover_rate * 0x1p32),
            static_cast<std::uint64_t>(ga.mutation_rate * 0x1p32)};
  }
};

/// The h of the fitness formula.
inline double due_date_factor(const Problem& problem) {
  return static_cast<double>(problem.due_date()) / static_cast<double>(problem.total_time());
}

/// All that a generation reports.
struct Statistics {
  Cost best;
  CostSum sum;
  std::uint64_t evaluations;  ///< Since the last replacement.
  std::uint32_t size;
  std::uint32_t distinct;

  bool operator==(const Statistics&) const = default;
};

enum class Group { kMembers, kChildren };

/// One island's individuals, held wherever the back end keeps them. It starts with no members.
class Population {
 public:
  virtual ~Population() = default;

  /// An even number of children that breed() makes in a small fraction of a second.
  [[nodiscard]] virtual std::uint32_t slice() const = 0;

  /// Makes and evaluates children: at random in generation 0, later from the members.
  /// `children.first` is even. Where one child takes long, it throws Stopped once the run must end.
  virtual void breed(std::uint32_t generation, Range children) = 0;

  /// Takes evaluated individuals as the children from `first` on: migrants, or a checkpoint.
  virtual void insert(std::uint32_t first, const Batch& batch) = 0;

  /// Keeps the best of the members and the first `children` children, in rank order.
  /// If that leaves the population short of its size, it can only be read.
  virtual Statistics replace(std::uint32_t children) = 0;

  [[nodiscard]] virtual Batch read(Group group, Range range) = 0;

  // The rest is for a device, which works on after a call has returned.

  /// The device's time in breeding so far, for all the islands that it holds. Nothing where the
  /// host's clock tells.
  [[nodiscard]] virtual std::optional<double> device_seconds() const { return std::nullopt; }

  /// How many whole generations queue() takes at once; 0 if none.
  [[nodiscard]] virtual std::uint32_t most_queued() const { return 0; }
  /// Starts breeding and replacing these generations of a full population, and does not wait. They
  /// end early, after the first whose best cost is `stop_cost` or less.
  virtual void queue(Range /*generations*/, Cost /*stop_cost*/) {}
  /// Waits for the queued generations, and returns what each that ran reports.
  virtual std::vector<Statistics> collect() { return {}; }
};

}  // namespace mega::ga
