#pragma once

#include <functional>
#include <random>
#include <span>
#include <vector>

#include "exact/general/relaxations/multipliers.hpp"
#include "search/iterated_search.hpp"
#include "system/limits.hpp"
#include "system/workers.hpp"

namespace mega::dated_exact {

/// Unwinds the search once its bounds meet.
struct Proven {};

/// What the search itself knows: its best schedule and its bound. Work is counted and not timed,
/// and tasks are merged in order. So all of this is the same on every run and any number of
/// threads.
class Bounds {
 public:
  struct Listener {
    std::function<void(const local::Timetable&)> on_schedule;
    std::function<void(Cost)> on_bound;
  };

  /// Starts from a dispatching rule.
  Bounds(const Instance& instance, std::uint64_t seed, Workers& workers, const Limits& limits,
         Listener listener);

  [[nodiscard]] const Instance& instance() const { return best_.instance(); }
  [[nodiscard]] const local::Timetable& best() const { return best_; }
  [[nodiscard]] Cost upper() const { return best_.cost(); }
  [[nodiscard]] Cost lower() const { return lower_; }
  [[nodiscard]] Workers& workers() const { return workers_; }
  [[nodiscard]] const Limits& limits() const { return limits_; }
  [[nodiscard]] std::uint64_t nodes() const { return nodes_; }
  void count_nodes(std::uint64_t more) { nodes_ += more; }

  // All of these throw Proven if the bounds meet.

  /// For a bound on all schedules. Throws ValidationError if a known one costs less.
  void raise(Cost bound);
  /// For a method that has dropped the schedules that cost upper() or more, and bounds the rest.
  void raise_for_cheaper(Cost bound) { raise(std::min(bound, upper())); }
  void offer(const Sequences& sequences);
  /// Offers the local optimum that `sequences` lead to, after this much more search from there. On
  /// thousands of jobs it may stop short of the optimum.
  void repair(const Sequences& sequences, std::int64_t work);
  /// Local search from the best schedule.
  void improve(std::int64_t work);

 private:
  void accept(local::Timetable schedule);
  void search_in_chains(std::int64_t work);
  void search_in_stretches(std::int64_t work);
  void search_in_groups(std::int64_t work);
  void run(local::IteratedSearch& search, std::int64_t work) const;

  Workers& workers_;
  const Limits& limits_;
  Listener listener_;
  std::mt19937_64 random_;
  local::Timetable best_;
  Cost lower_ = 0;
  std::uint64_t nodes_ = 0;
  std::vector<local::IteratedSearch> chains_;
};

}  // namespace mega::dated_exact
