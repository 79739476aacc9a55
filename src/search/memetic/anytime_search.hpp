#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "search/memetic/breeder.hpp"
#include "search/memetic/descent.hpp"
#include "system/limits.hpp"

namespace mega::search {

/// The memetic search as the exact solver runs it. It sizes its population to each cooling's length
/// and to the threads, so its course depends on both. Where a Descent suits, each child gets one.
class AnytimeSearch {
 public:
  struct Threads {
    unsigned count = 1;
    ForEach for_each = in_turn;
  };

  AnytimeSearch(const Breeder& breeder, std::uint64_t seed, const Individual& first);

  /// One generation. Given the seconds that are left, it is cold when they end. Once the limits say
  /// so, the members that have not bred yet stand in for their children.
  void step(const Threads& threads, std::optional<double> seconds_left, const Limits& limits = {});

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
  /// That have ended.
  [[nodiscard]] unsigned coolings() const { return Cooling::span_at(steps_).number; }
  [[nodiscard]] bool is_cold() const { return Cooling::span_at(steps_).first == steps_; }

 private:
  void size_population(double steps, unsigned threads);
  [[nodiscard]] Individual breed(const Generation& generation, unsigned index) const;
  void replace(std::vector<Individual> children, Stage stage);

  const Breeder* breeder_;
  std::optional<Descent> descent_;
  std::uint64_t seed_;
  std::vector<Individual> members_;
  std::size_t stretches_ = 1;
  Cooling cooling_;
  std::uint64_t steps_ = 0;  ///< Children, or stretches of them.
  std::uint64_t steps_to_best_ = 0;
  double seconds_of_last_ = 0;  ///< Step.
};

}  // namespace mega::search
