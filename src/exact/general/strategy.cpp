#include "exact/general/strategy.hpp"

#include <algorithm>
#include <new>

#include "exact/general/proofs/proof.hpp"
#include "exact/general/proofs/subset_program.hpp"
#include "exact/general/relaxations/coarse_problem.hpp"
#include "search/iterated/construction.hpp"

namespace mega::exact::general {
namespace {

// These only share out the time, and no result depends on them. They were set by trial on the sets
// of docs/performance.md. Work is in rough nanoseconds.

/// On a coarse grid, the mean job takes at least this many steps. With fewer, rounding loses more
/// than the capacity relaxation does.
constexpr Time kLeastMeanLength = 100;
/// From this mean length on, a grid is tried first even if the problem itself fits.
constexpr Time kLengthWorthAGrid = 8 * kLeastMeanLength;
constexpr Time kGridRefinement = 4;
/// The rates are rounded too, so that costs on a grid have this many bits at most.
constexpr int kGridCostBits = 36;
constexpr std::int64_t kGridRepairWorkPerJob = 10'000;

/// The search from the capacity relaxation's schedule, for each n² and at most.
constexpr std::int64_t kRepairWorkFactor = 100;
constexpr std::int64_t kMostRepairWork = 20'000'000;

/// A round of the iterated search looks at each job several times.
constexpr std::int64_t kRoundWorkPerJob = 400'000;
constexpr std::int64_t kLeastRoundWork = 40'000'000;
constexpr std::int64_t kMostRoundWork = 1'000'000'000;
/// Without a time limit it ends after twice the rounds of its last gain, and this many more.
constexpr std::uint64_t kLeastStall = 20;
constexpr std::uint64_t kRoundOfFullEffort = 8;

/// The capacity relaxation's effort doubles from the first to the full, and takes so many times as
/// long each time.
constexpr unsigned kFirstEffort = 1;
constexpr unsigned kFullEffort = 4;
constexpr double kTimeForDoubleEffort = 4;

/// Proofs are likely up to so many jobs, on one machine and on several.
constexpr std::size_t kUsualJobsOnOne = 200;
constexpr std::size_t kUsualJobsOnSeveral = 60;

/// Labels for the program over subsets: a short try before the grid, and the last resort.
constexpr std::size_t kFewLabels = 100'000;
constexpr std::size_t kMostLabels = 200'000'000;

/// The bound, and a local search from the fractional schedule that comes with it.
CapacityRelaxation relax_capacity(Context& context, unsigned effort) {
  const ReducedProblem& problem = context.problem;
  CapacityRelaxation capacity(problem, effort);
  for (bool goes_on = true; goes_on;) {
    context.bounds.raise(capacity.bound());
    goes_on = capacity.cool(context.limits);
  }
  context.bounds.raise(capacity.bound());
  const auto n = std::ssize(problem.jobs);
  context.repair(search::list_schedule(problem, capacity.mean_ends()),
                 std::min(kRepairWorkFactor * n * n, kMostRepairWork));
  return capacity;
}

CapacityRelaxation begin(Context& context) {
  context.bounds.throw_if_done();
  context.repair(context.bounds.best().sequences(), 0);
  return relax_capacity(context, kFirstEffort);
}

/// Solves the problem in larger units, for a bound and for good sequences. Returns whether that
/// was within reach.
bool solve_on_grid(Context& context, Time step) {
  Bounds& bounds = context.bounds;
  const Rate rate_step = 1 + (bounds.upper() / step >> kGridCostBits);
  const CoarseProblem coarse(context.problem, step, rate_step);
  if (!fits_time_graph(coarse.problem(), 0)) return false;
  try {
    Context on_grid(coarse.problem(), step, context.workers, context.limits,
                    {[&](const search::Timetable& best) {
                       context.repair(coarse.fine_sequences(best.sequences(), bounds.best()),
                                      kGridRepairWorkPerJob * std::ssize(coarse.problem().jobs));
                     },
                     [&](Cost bound) { bounds.raise(coarse.fine_bound(bound)); }});
    const CapacityRelaxation capacity = begin(on_grid);
    if (!fits_time_graph(coarse.problem(), on_grid.bounds.upper())) return false;
    prove(on_grid, capacity);
  } catch (const Proven&) {
    bounds.throw_if_done();  // If it was the proof of the problem itself.
  }
  return true;
}

/// Returns if the problem is too large for a proof.
void try_to_prove(Context& context, const CapacityRelaxation& capacity) {
  const ReducedProblem& problem = context.problem;
  const bool is_small = problem.size() <= kMostSubsetJobs;
  const auto fits = [&] { return fits_time_graph(problem, context.bounds.upper()); };
  const Time mean_length = problem.work / std::ssize(problem.jobs);
  if (mean_length >= kLengthWorthAGrid || !fits()) {
    if (is_small) prove_by_subsets(context, capacity, kFewLabels);
    Time step = std::max<Time>(mean_length / kLeastMeanLength, 1);
    while (step > 0 && solve_on_grid(context, step) && !fits()) step /= kGridRefinement;
  }
  if (fits()) prove(context, capacity);
  if (is_small) prove_by_subsets(context, relax_capacity(context, kFullEffort), kMostLabels);
}

void iterate(Context& context, bool may_give_up) {
  const std::int64_t round_work = std::clamp(kRoundWorkPerJob * std::ssize(context.problem.jobs),
                                             kLeastRoundWork, kMostRoundWork);
  for (std::uint64_t round = 1, last_gain = 0; !may_give_up || round <= 2 * last_gain + kLeastStall;
       ++round) {
    const Cost before = context.bounds.upper();
    context.improve(round_work);
    if (round == 1) relax_capacity(context, 2 * kFirstEffort);
    if (round == kRoundOfFullEffort) relax_capacity(context, kFullEffort);
    if (context.bounds.upper() < before) last_gain = round;
  }
}

/// `took` is the seconds of the first effort.
void raise_effort(Context& context, const TimeShare& share, double took) {
  for (unsigned effort = 2 * kFirstEffort;
       effort <= kFullEffort && share.can_spare(kTimeForDoubleEffort * took); effort *= 2) {
    const double began = share.seconds();
    relax_capacity(context, effort);
    took = share.seconds() - began;
  }
}

}  // namespace

bool suits_memetic_search(const ReducedProblem& problem) {
  return problem.machines > 1 && !problem.never_idles();
}

bool is_proof_likely(const ReducedProblem& problem) {
  return problem.size() <= (problem.machines == 1 ? kUsualJobsOnOne : kUsualJobsOnSeveral);
}

StopReason run_strategy(Context& context, TimeShare& share) {
  StopReason reason = StopReason::kNoProgress;
  const CapacityRelaxation capacity = begin(context);
  const double took = share.seconds();
  share.begin_proof();
  try {
    try_to_prove(context, capacity);
  } catch (const std::bad_alloc&) {
    reason = StopReason::kMemory;
  } catch (const Stopped&) {
    share.end_proof();
    context.limits.check();  // If it is the whole run that stops.
  }
  share.end_proof();
  if (suits_memetic_search(context.problem)) {
    raise_effort(context, share, took);
  } else {
    iterate(context, !share.has_time_limit());
  }
  return reason;
}

}  // namespace mega::exact::general
