#include "search/iterated/parallel_search.hpp"

#include <algorithm>
#include <utility>

namespace mega::search {
namespace {

/// Work between two looks at the limits: about half a millisecond.
constexpr std::int64_t kSlice = 500'000;
constexpr int kMostSlicesToDescend = 300;
/// A schedule is split into at most this many parts, of at least this many jobs.
constexpr std::size_t kMostParts = 16;
constexpr std::size_t kLeastPartJobs = 200;

}  // namespace

void ParallelSearch::run(IteratedSearch& search, std::int64_t work) const {
  for (; work > 0 && search.best_cost() > 0 && !limits_.must_stop(); work -= kSlice)
    search.run(std::min(work, kSlice));
}

Sequences ParallelSearch::descend(const ReducedProblem& problem, const Sequences& start,
                                  std::int64_t work) {
  IteratedSearch search(problem, start, random_());
  for (int slice = 0; slice < kMostSlicesToDescend && !limits_.must_stop(); ++slice) {
    if (search.descend(kSlice)) break;
  }
  run(search, work);
  return search.best();
}

std::vector<Sequences> ParallelSearch::improve(const Timetable& best, std::int64_t work) {
  const ReducedProblem& problem = best.problem();
  const bool large = problem.size() >= 2 * kLeastPartJobs;
  if (large && problem.machines == 1) return search_in_stretches(best, work);
  if (large && problem.machines >= 4) return {search_in_groups(best, work)};
  return search_in_chains(best, work);
}

/// Searches that go on from call to call, until any method finds a better schedule.
std::vector<Sequences> ParallelSearch::search_in_chains(const Timetable& best, std::int64_t work) {
  constexpr std::size_t kChains = 2;
  if (std::exchange(chains_start_, best.cost()) != best.cost()) chains_.clear();
  while (chains_.size() < kChains)
    chains_.emplace_back(best.problem(), best.sequences(), random_());
  std::vector<Sequences> found(kChains);
  workers_.for_each(kChains, [&](std::size_t k) {
    run(chains_[k], work / std::ssize(chains_));
    found[k] = chains_[k].best();
  });
  return found;
}

/// Each task disturbs its own stretch of the one machine.
std::vector<Sequences> ParallelSearch::search_in_stretches(const Timetable& best,
                                                           std::int64_t work) {
  const Sequences start = best.sequences();
  const std::size_t n = best.problem().size();
  const std::size_t parts = std::min(kMostParts, n / kLeastPartJobs);
  const std::uint64_t seed = random_();
  std::vector<Sequences> found(parts);
  workers_.for_each(parts, [&](std::size_t k) {
    Sequence focus;
    for (std::size_t i = k * n / parts; i < (k + 1) * n / parts; ++i)
      focus.push_back(start[0][(i + seed % n) % n]);
    IteratedSearch search(best.problem(), start, seed + k, std::move(focus));
    run(search, work / std::ssize(found));
    found[k] = search.best();
  });
  return found;
}

/// Each task has a few of the machines to itself.
Sequences ParallelSearch::search_in_groups(const Timetable& best, std::int64_t work) {
  Sequences sequences = best.sequences();
  for (std::size_t m = sequences.size(); m > 1; --m)
    std::swap(sequences[m - 1], sequences[random_() % m]);
  const std::size_t parts =
      std::min({kMostParts, best.problem().size() / kLeastPartJobs, sequences.size() / 2});
  const std::uint64_t seed = random_();
  workers_.for_each(parts, [&](std::size_t k) {
    const auto border = [&](std::size_t part) {
      return sequences.begin() + static_cast<std::ptrdiff_t>(part * sequences.size() / parts);
    };
    IteratedSearch search(best.problem(), {border(k), border(k + 1)}, seed + k);
    run(search, work / static_cast<std::int64_t>(parts));
    std::ranges::move(search.best(), border(k));
  });
  return sequences;
}

}  // namespace mega::search
