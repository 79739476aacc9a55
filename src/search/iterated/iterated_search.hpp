#pragma once

#include <cstdint>
#include <deque>
#include <random>
#include <span>
#include <vector>

#include "search/iterated/marginal_jobs.hpp"
#include "search/iterated/neighbourhood.hpp"

namespace mega::search {

/// Iterated local search: descend to a local optimum, disturb a few jobs, and descend again. A
/// worse optimum is accepted now and then, as in simulated annealing. It can pause at any step.
class IteratedSearch {
 public:
  /// Only the jobs of `focus` are looked at first, and disturbed. Empty means all of `start`.
  IteratedSearch(const ReducedProblem& problem, const Sequences& start, std::uint64_t seed,
                 Sequence focus = {});

  /// Goes on for about this much Timetable::work().
  void run(std::int64_t work);
  /// The same, but no further than the first local optimum. Returns whether it is there.
  bool descend(std::int64_t work);

  [[nodiscard]] Sequences best() const;
  [[nodiscard]] Cost best_cost() const { return std::min(best_cost_, timetable_.cost()); }

 private:
  [[nodiscard]] std::int64_t work() const {
    return timetable_.work() + neighbourhood_.work() + work_;
  }
  [[nodiscard]] std::uint32_t below(std::size_t end) { return random_() % end; }
  void look_at(std::span<const JobIndex> jobs);
  void accept_or_reject();
  bool move_a_marginal_job();
  void disturb();
  [[nodiscard]] Move random_move(Place from);

  Timetable timetable_;
  Neighbourhood neighbourhood_;
  MarginalJobs marginal_;
  std::mt19937_64 random_;
  Sequence focus_;
  std::deque<JobIndex> queue_;  ///< The jobs that may have a move that gains.
  std::vector<bool> queued_;
  std::int64_t work_ = 0;

  Cost accepted_cost_ = kCostLimit;
  double usual_loss_ = 0;  ///< A running median of by how much a new optimum is worse.
  Sequences best_;
  Cost best_cost_ = kCostLimit;
};

}  // namespace mega::search
