#pragma once

#include <cstdint>
#include <utility>

#include "exact/general/proofs/bounds.hpp"
#include "exact/general/relaxations/dominance.hpp"
#include "search/iterated/construction.hpp"
#include "search/iterated/parallel_search.hpp"

namespace mega::exact::general {

/// What the methods share while they work on one problem. Nothing in it depends on a clock or on
/// the number of threads.
struct Context {
  /// Starts from a dispatching rule.
  Context(const ReducedProblem& reduced, std::uint64_t seed, Workers& threads, const Limits& stops,
          Bounds::Listener listener)
      : problem(reduced),
        workers(threads),
        limits(stops),
        bounds(search::dispatch(reduced), stops, std::move(listener)),
        local_search(seed, threads, stops) {}

  /// Offers the local optimum that `sequences` lead to, after this much more search from there.
  void repair(const Sequences& sequences, std::int64_t work) {
    bounds.offer(local_search.descend(problem, sequences, work));
  }
  /// Local search from the best schedule.
  void improve(std::int64_t work) {
    for (const Sequences& found : local_search.improve(bounds.best(), work)) bounds.offer(found);
  }

  const ReducedProblem& problem;
  Workers& workers;
  const Limits& limits;
  Bounds bounds;
  search::ParallelSearch local_search;
  std::uint64_t nodes = 0;
};

}  // namespace mega::exact::general
