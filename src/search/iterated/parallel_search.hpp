#pragma once

#include <cstdint>
#include <random>
#include <vector>

#include "search/iterated/iterated_search.hpp"
#include "system/limits.hpp"
#include "system/workers.hpp"

namespace mega::search {

/// Iterated searches as tasks for several threads. Work is counted and not timed, and results come
/// in order. So they are the same on every run and any number of threads.
class ParallelSearch {
 public:
  ParallelSearch(std::uint64_t seed, Workers& workers, const Limits& limits)
      : workers_(workers), limits_(limits), random_(seed) {}

  /// The local optimum that `start` leads to, after this much more search from there. On thousands
  /// of jobs it may stop short of the optimum.
  Sequences descend(const ReducedProblem& problem, const Sequences& start, std::int64_t work);
  /// What each task finds from `best`. Their gains may lie in different places.
  std::vector<Sequences> improve(const Timetable& best, std::int64_t work);

 private:
  std::vector<Sequences> search_in_chains(const Timetable& best, std::int64_t work);
  std::vector<Sequences> search_in_stretches(const Timetable& best, std::int64_t work);
  Sequences search_in_groups(const Timetable& best, std::int64_t work);
  void run(IteratedSearch& search, std::int64_t work) const;

  Workers& workers_;
  const Limits& limits_;
  std::mt19937_64 random_;
  std::vector<IteratedSearch> chains_;
  Cost chains_start_ = kCostLimit;  ///< The cost from which they set out.
};

}  // namespace mega::search
