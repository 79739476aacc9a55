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

/// Of the capacity relaxation.
constexpr unsigned kFirstEffort = 1;
constexpr unsigned kFullEffort = 4;

/// On several machines, proofs are likely up to so many jobs.
constexpr std::size_t kUsualJobsOnSeveral = 60;

/// Labels for the program over subsets: a short try before the grid, and the last resort.
constexpr std::size_t kFewLabels = 100'000;
constexpr std::size_t kMostLabels = 200'000'000;

/// The bound, and a local search from the fractional schedule that comes with it.
CapacityRelaxation relax_capacity(IdenticalContext& context, unsigned effort) {
  const ReducedProblem& problem = context.problem;
  CapacityRelaxation capacity(problem, effort);
  for (bool goes_on = true; goes_on;) {
    context.raise(capacity.bound());
    goes_on = capacity.cool(context.limits);
  }
  context.raise(capacity.bound());
  const auto n = std::ssize(problem.jobs);
  context.repair(search::list_schedule(problem, capacity.mean_ends()),
                 std::min(kRepairWorkFactor * n * n, kMostRepairWork));
  return capacity;
}

CapacityRelaxation begin(IdenticalContext& context) {
  context.throw_if_done();
  context.repair(context.best().sequences(), 0);
  return relax_capacity(context, kFirstEffort);
}

/// Solves the problem in larger units, for a bound and for good sequences. Returns whether that
/// was within reach.
bool solve_on_grid(IdenticalContext& context, Time step) {
  const Rate rate_step = 1 + (context.upper() / step >> kGridCostBits);
  const CoarseProblem coarse(context.problem, step, rate_step);
  if (!fits_time_graph(coarse.problem(), 0)) return false;
  try {
    IdenticalContext on_grid(coarse.problem(), step, context.workers, context.limits,
                             {[&](const search::Timetable& best) {
                                context.repair(
                                    coarse.fine_sequences(best.sequences(), context.best()),
                                    kGridRepairWorkPerJob * std::ssize(coarse.problem().jobs));
                              },
                              [&](Cost bound) { context.raise(coarse.fine_bound(bound)); }});
    const CapacityRelaxation capacity = begin(on_grid);
    if (!fits_time_graph(coarse.problem(), on_grid.upper())) return false;
    prove(on_grid, capacity);
  } catch (const Proven&) {
    context.throw_if_done();  // If it was the proof of the problem itself.
  }
  return true;
}

/// Returns if the problem is too large for a proof.
void try_to_prove(IdenticalContext& context, const CapacityRelaxation& capacity) {
  const ReducedProblem& problem = context.problem;
  const bool is_small = problem.size() <= kMostSubsetJobs;
  const auto fits = [&] { return fits_time_graph(problem, context.upper()); };
  const Time mean_length = problem.work / std::ssize(problem.jobs);
  if (mean_length >= kLengthWorthAGrid || !fits()) {
    if (is_small) prove_by_subsets(context, capacity, kFewLabels);
    Time step = std::max<Time>(mean_length / kLeastMeanLength, 1);
    while (step > 0 && solve_on_grid(context, step) && !fits()) step /= kGridRefinement;
  }
  if (fits()) prove(context, capacity);
  if (is_small) prove_by_subsets(context, relax_capacity(context, kFullEffort), kMostLabels);
}

void iterate(IdenticalContext& context, bool may_give_up) {
  const std::int64_t round_work = std::clamp(kRoundWorkPerJob * std::ssize(context.problem.jobs),
                                             kLeastRoundWork, kMostRoundWork);
  for (std::uint64_t round = 1, last_gain = 0; !may_give_up || round <= 2 * last_gain + kLeastStall;
       ++round) {
    const Cost before = context.upper();
    context.improve(round_work);
    if (round == 1) relax_capacity(context, 2 * kFirstEffort);
    if (round == kRoundOfFullEffort) relax_capacity(context, kFullEffort);
    if (context.upper() < before) last_gain = round;
  }
}

}  // namespace

bool suits_memetic_search(const ReducedProblem& problem) {
  return problem.machines > 1 && !problem.never_idles();
}

bool is_better_as_plant(const ReducedProblem& problem) {
  return suits_memetic_search(problem) && problem.size() > kUsualJobsOnSeveral;
}

std::vector<double> open_for_plant(IdenticalContext& context) {
  return begin(context).multipliers();
}

StopReason run_strategy(IdenticalContext& context, bool has_time_limit) {
  StopReason reason = StopReason::kNoProgress;
  const CapacityRelaxation capacity = begin(context);
  try {
    try_to_prove(context, capacity);
  } catch (const std::bad_alloc&) {
    reason = StopReason::kMemory;
  }
  if (!suits_memetic_search(context.problem)) iterate(context, !has_time_limit);
  return reason;
}

}  // namespace mega::exact::general
