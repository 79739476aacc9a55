#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "ga/communicator.hpp"
#include "ga/population.hpp"
#include "mega/schedule.hpp"
#include "model/stopper.hpp"
#include "system/for_each.hpp"

namespace mega::ga {

std::uint32_t island_size(std::uint32_t population, std::uint32_t islands, std::uint32_t island);
/// How many of the islands this process holds.
std::uint32_t local_islands(std::uint32_t islands, const Communicator& processes);

/// A whole population: one island or several. Island i is held by process i mod the number of
/// processes, and no result depends on that number. Every call but insert() is collective.
class Islands {
 public:
  using Factory = std::function<std::unique_ptr<Population>(const PopulationSpec&)>;

  /// `whole` describes the undivided population. Without `for_each` the islands take turns.
  Islands(std::size_t n, const PopulationSpec& whole, const Factory& make, Communicator& processes,
          ForEach for_each = in_turn);

  /// Breeds in slices, and between them checks for a signal or the time limit. If any process finds
  /// one, all return it, and the members are untouched. Generation 0 always makes one slice, so
  /// that there is an answer.
  std::optional<StopReason> breed(std::uint32_t generation, const Stopper& stopper);
  /// Takes individuals as an island's next children; other processes' islands are passed over.
  void insert(std::uint32_t island, const Batch& batch);
  Statistics replace();
  /// How many generations advance() takes at once; 0 unless every island is on a device.
  [[nodiscard]] std::uint32_t most_queued() const { return most_queued_; }
  /// Breeds and replaces whole generations, with all islands side by side and one wait for each.
  /// Only a single island may be given a `stop_cost` that ends them early.
  std::vector<Statistics> advance(Range generations, Cost stop_cost);
  /// A reason that any process has to stop, for everyone.
  [[nodiscard]] std::optional<StopReason> agree_to_stop(std::optional<StopReason> own);
  /// Makes each island's best a child of the next one in the ring.
  void migrate();

  /// This process's time in breeding and evaluating.
  [[nodiscard]] double breeding_seconds() const;
  [[nodiscard]] Schedule best();
  [[nodiscard]] std::uint64_t digest();
  /// Shows every process all members, island by island, in transfer_ranges().
  void for_each_batch(const std::function<void(const Batch&)>& visit);
  /// Rank 0's answer, for everyone.
  [[nodiscard]] bool agree(bool answer);

 private:
  struct Island {
    std::uint32_t size = 0;
    std::unique_ptr<Population> population;  ///< Null on other processes.
    std::uint32_t children = 0;
    bool has_members = false;
  };

  Batch share(std::uint32_t island, Range range);
  Statistics over_processes(const Statistics& own);

  std::size_t n_;
  Communicator& processes_;
  ForEach for_each_;
  std::vector<Island> islands_;
  std::vector<Island*> own_;
  std::uint32_t most_queued_;
  double host_seconds_ = 0;  ///< In breed().
};

}  // namespace mega::ga
