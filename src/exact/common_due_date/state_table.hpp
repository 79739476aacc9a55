#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "mega/problem.hpp"

namespace mega::exact::common {

/// A partial schedule in the dynamic program.
struct State {
  Time load;      ///< Early time so far.
  Cost cost;      ///< Exact, among the jobs so far.
  double excess;  ///< The part of its excess over the certificate's bound that is known so far.
  std::uint32_t parent;
  std::uint32_t early;  ///< The early count chosen for the latest item.
};

/// One layer of states. Two with the same load and the same `counts` have the same future, so only
/// the cheaper is kept. Beyond `width` states, those with the largest excess are dropped.
class StateTable {
 public:
  void reset(std::size_t counts_each, std::size_t width, double excess_limit);
  void offer(const State& state, std::span<const std::uint32_t> counts);
  void trim();

  [[nodiscard]] const std::vector<State>& states() const { return states_; }
  [[nodiscard]] std::span<const std::uint32_t> counts(std::size_t state) const {
    return {counts_.data() + state * counts_each_, counts_each_};
  }
  /// States with larger excess need not be offered.
  [[nodiscard]] double excess_limit() const { return excess_limit_; }
  /// No state that was dropped for lack of width had smaller excess.
  [[nodiscard]] double least_dropped() const { return least_dropped_; }

 private:
  std::uint32_t& slot_for(Time load, std::span<const std::uint32_t> counts);
  void rehash(std::size_t slots);

  static constexpr std::uint32_t kFree = std::numeric_limits<std::uint32_t>::max();

  std::size_t counts_each_ = 0;
  std::size_t width_ = 0;
  double excess_limit_ = 0;
  double least_dropped_ = 0;
  std::vector<State> states_;
  std::vector<std::uint32_t> counts_;
  std::vector<std::uint32_t> slots_;
};

}  // namespace mega::exact::common
