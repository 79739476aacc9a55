#include "exact/general/strategy.hpp"

#include <algorithm>
#include <new>

#include "exact/general/proofs/proof.hpp"
#include "exact/general/proofs/subset_program.hpp"
#include "exact/general/relaxations/coarse_problem.hpp"
#include "search/construction.hpp"

namespace mega::dated_exact {
namespace {

/// On a coarse grid, the mean job takes at least this many steps. With fewer, rounding loses more
/// than the capacity relaxation does.
constexpr Time kLeastMeanLength = 100;

/// One round of local search: enough to look at each job several times.
std::int64_t round_work(const Instance& instance) {
  return std::clamp<std::int64_t>(400'000 * std::ssize(instance.jobs), 40'000'000, 1'000'000'000);
}

/// The bound, and a local search from the fractional schedule that comes with it.
CapacityRelaxation relax_capacity(Bounds& bounds, unsigned effort) {
  const Instance& instance = bounds.instance();
  CapacityRelaxation capacity(instance, effort);
  for (bool goes_on = true; goes_on;) {
    bounds.raise(capacity.bound());
    goes_on = capacity.cool(bounds.limits());
  }
  bounds.raise(capacity.bound());
  const auto n = std::ssize(instance.jobs);
  bounds.repair(local::list_schedule(instance, capacity.mean_ends()),
                std::min<std::int64_t>(100 * n * n, 20'000'000));
  return capacity;
}

CapacityRelaxation begin(Bounds& bounds) {
  bounds.raise(0);
  bounds.repair(bounds.best().sequences(), 0);
  return relax_capacity(bounds, 1);
}

/// Solves the instance in larger units, for a bound and for good sequences. Returns whether that
/// was within reach.
bool solve_on_grid(Bounds& bounds, Time step) {
  const Rate rate_step = 1 + (bounds.upper() / step >> 36);
  const CoarseInstance coarse(bounds.instance(), step, rate_step);
  if (!fits_time_graph(coarse.instance(), 0)) return false;
  try {
    Bounds on_grid(coarse.instance(), step, bounds.workers(), bounds.limits(),
                   {[&](const local::Timetable& best) {
                      bounds.repair(coarse.fine_sequences(best.sequences(), bounds.best()),
                                    10'000 * std::ssize(coarse.instance().jobs));
                    },
                    [&](Cost bound) { bounds.raise(coarse.fine_bound(bound)); }});
    const CapacityRelaxation capacity = begin(on_grid);
    if (!fits_time_graph(coarse.instance(), on_grid.upper())) return false;
    prove(on_grid, capacity);
  } catch (const Proven&) {
    bounds.raise(0);  // Throws again if it was the proof of the instance itself.
  }
  return true;
}

/// Returns if the instance is too large for a proof.
void try_to_prove(Bounds& bounds, const CapacityRelaxation& capacity) {
  const Instance& instance = bounds.instance();
  const bool is_small = instance.size() <= kMostSubsetJobs;
  const auto fits = [&] { return fits_time_graph(instance, bounds.upper()); };
  const Time mean_length = instance.work / std::ssize(instance.jobs);
  if (mean_length >= 8 * kLeastMeanLength || !fits()) {
    if (is_small) prove_by_subsets(bounds, capacity, 100'000);
    Time step = std::max<Time>(mean_length / kLeastMeanLength, 1);
    while (step > 0 && solve_on_grid(bounds, step) && !fits()) step /= 4;
  }
  if (fits()) prove(bounds, capacity);
  if (is_small) prove_by_subsets(bounds, relax_capacity(bounds, 4), 200'000'000);
}

}  // namespace

StopReason search(Bounds& bounds, bool may_give_up) {
  StopReason reason = StopReason::kNoProgress;
  const CapacityRelaxation capacity = begin(bounds);
  try {
    try_to_prove(bounds, capacity);
  } catch (const std::bad_alloc&) {
    reason = StopReason::kMemory;
  }

  constexpr std::uint64_t kLeastStall = 20;
  for (std::uint64_t round = 1, last_gain = 0; !may_give_up || round <= 2 * last_gain + kLeastStall;
       ++round) {
    const Cost before = bounds.upper();
    bounds.improve(round_work(bounds.instance()));
    if (round == 1 || round == 8) relax_capacity(bounds, round == 1 ? 2 : 4);
    if (bounds.upper() < before) last_gain = round;
  }
  return reason;
}

}  // namespace mega::dated_exact
