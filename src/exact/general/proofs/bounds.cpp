#include "exact/general/proofs/bounds.hpp"

#include <algorithm>
#include <utility>

#include "model/bound_check.hpp"
#include "search/construction.hpp"

namespace mega::dated_exact {
namespace {

/// Work between two looks at the limits.
constexpr std::int64_t kSlice = 500'000;
constexpr int kMostSlicesToDescend = 300;
/// Local search splits a schedule into at most this many parts, of at least this many jobs.
constexpr std::size_t kMostParts = 16;
constexpr std::size_t kLeastPartJobs = 200;

}  // namespace

Bounds::Bounds(const Instance& instance, std::uint64_t seed, Workers& workers, const Limits& limits,
               Listener listener)
    : workers_(workers),
      limits_(limits),
      listener_(std::move(listener)),
      random_(seed),
      best_(local::dispatch(instance)) {
  listener_.on_schedule(best_);
}

void Bounds::raise(Cost bound) {
  require_sound(std::max(bound, lower_), upper());
  if (bound > lower_) listener_.on_bound(lower_ = bound);
  if (lower_ == upper()) throw Proven{};
  limits_.check();
}

void Bounds::accept(local::Timetable schedule) {
  if (schedule.cost() < upper()) {
    best_ = std::move(schedule);
    chains_.clear();
    listener_.on_schedule(best_);
  }
  raise(0);
}

void Bounds::offer(const Sequences& sequences) {
  local::Timetable other(instance(), sequences);
  local::Timetable both = local::recombine(best_, other);
  accept(std::move(other.cost() < both.cost() ? other : both));
}

void Bounds::run(local::IteratedSearch& search, std::int64_t work) const {
  for (; work > 0 && search.best_cost() > 0 && !limits_.must_stop(); work -= kSlice)
    search.run(std::min(work, kSlice));
}

void Bounds::repair(const Sequences& sequences, std::int64_t work) {
  local::IteratedSearch search(instance(), sequences, random_());
  for (int slice = 0; slice < kMostSlicesToDescend && !limits_.must_stop(); ++slice) {
    if (search.descend(kSlice)) break;
  }
  run(search, work);
  offer(search.best());
}

void Bounds::improve(std::int64_t work) {
  const bool large = instance().size() >= 2 * kLeastPartJobs;
  if (large && instance().machines == 1) {
    search_in_stretches(work);
  } else if (large && instance().machines >= 4) {
    search_in_groups(work);
  } else {
    search_in_chains(work);
  }
}

/// Searches that go on from call to call, until any method finds a better schedule.
void Bounds::search_in_chains(std::int64_t work) {
  constexpr std::size_t kChains = 2;
  while (chains_.size() < kChains) chains_.emplace_back(instance(), best_.sequences(), random_());
  std::vector<Sequences> found(kChains);
  workers_.for_each(kChains, [&](std::size_t k) {
    run(chains_[k], work / std::ssize(chains_));
    found[k] = chains_[k].best();
  });
  for (const Sequences& sequences : found) offer(sequences);
}

/// Each task disturbs its own stretch of the one machine.
void Bounds::search_in_stretches(std::int64_t work) {
  const Sequences start = best_.sequences();
  const std::size_t n = instance().size();
  const std::size_t parts = std::min(kMostParts, n / kLeastPartJobs);
  const std::uint64_t seed = random_();
  std::vector<Sequences> found(parts);
  workers_.for_each(parts, [&](std::size_t k) {
    dated::Sequence focus;
    for (std::size_t i = k * n / parts; i < (k + 1) * n / parts; ++i)
      focus.push_back(start[0][(i + seed % n) % n]);
    local::IteratedSearch search(instance(), start, seed + k, std::move(focus));
    run(search, work / std::ssize(found));
    found[k] = search.best();
  });
  for (const Sequences& sequences : found) offer(sequences);
}

/// Each task has a few of the machines to itself.
void Bounds::search_in_groups(std::int64_t work) {
  Sequences sequences = best_.sequences();
  for (std::size_t m = sequences.size(); m > 1; --m)
    std::swap(sequences[m - 1], sequences[random_() % m]);
  const std::size_t parts =
      std::min({kMostParts, instance().size() / kLeastPartJobs, sequences.size() / 2});
  const std::uint64_t seed = random_();
  workers_.for_each(parts, [&](std::size_t k) {
    const auto border = [&](std::size_t part) {
      return sequences.begin() + static_cast<std::ptrdiff_t>(part * sequences.size() / parts);
    };
    local::IteratedSearch search(instance(), {border(k), border(k + 1)}, seed + k);
    run(search, work / static_cast<std::int64_t>(parts));
    std::ranges::move(search.best(), border(k));
  });
  accept({instance(), sequences});
}

}  // namespace mega::dated_exact
