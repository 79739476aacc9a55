#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "search/memetic/allocation.hpp"
#include "search/memetic/breeder.hpp"
#include "search/memetic/descent.hpp"
#include "system/limits.hpp"

namespace mega::search {

/// The memetic search as the exact solver runs it. It chooses its members and workers from each
/// cooling's length and the threads, so its course depends on both. Where a Descent suits, each
/// child gets one.
class AnytimeSearch {
 public:
  struct Threads {
    unsigned count = 1;
    ForEach for_each = in_turn;  ///< With a count above 1, its tasks must be able to call it too.
  };

  AnytimeSearch(const Breeder& breeder, std::uint64_t seed, const Individual& first);

  /// One generation. Given the seconds that are left, it is cold when they end. Once the limits say
  /// so, the members that have not bred yet stand in for their children.
  void step(const Threads& threads, std::optional<double> seconds_left, const Limits& limits = {});
  /// One whole cooling of this size, in place of step(), for comparisons at a fixed number of
  /// moves.
  void cool(std::uint32_t generations, Allocation allocation, const ForEach& for_each);

  /// Takes a better schedule than its best, which the next cooling starts from.
  void adopt(Individual better) { members_[0] = std::move(better); }

  [[nodiscard]] const Individual& best() const { return members_[0]; }
  /// The work so far, and when the best was found. A Descent counts as the moves that it replaces.
  [[nodiscard]] std::uint64_t moves() const {
    return steps_ * breeder_->scheme().moves_per_child();
  }
  [[nodiscard]] std::uint64_t moves_to_best() const {
    return steps_to_best_ * breeder_->scheme().moves_per_child();
  }
  /// How many coolings have ended.
  [[nodiscard]] unsigned coolings() const { return Cooling::span_at(steps_).number; }
  [[nodiscard]] bool is_cold() const { return Cooling::span_at(steps_).first == steps_; }

 private:
  void reallocate(double steps, unsigned threads, const Individual& newcomer);
  void breed_generation(Stage stage, const ForEach& for_each, const Limits& limits);
  [[nodiscard]] Individual breed(const Generation& generation, unsigned index,
                                 const Parallelism& parallelism) const;
  void replace(std::vector<Individual> children, Stage stage);

  const Breeder* breeder_;
  std::optional<Descent> descent_;
  std::uint64_t seed_;
  std::vector<Individual> members_;
  Allocation allocation_;
  unsigned allocated_threads_ = 1;
  Cooling cooling_;
  std::uint64_t steps_ = 0;  ///< A step is the usual moves of one child.
  std::uint64_t steps_to_best_ = 0;
  double last_step_seconds_ = 0;
};

}  // namespace mega::search
