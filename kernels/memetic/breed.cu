// All of a child but its annealing, as search::Breeder makes it.

#include <algorithm>

#include "check.hpp"
#include "ga/fingerprint.hpp"
#include "memetic/warp.cuh"
#include "model/pairing.hpp"
#include "search/memetic/cut.hpp"
#include "timing/passes.hpp"

namespace mega::cuda {

/// The time that has so many below it among the jobs' time_of(job), found bit by bit.
template <class TimeOf>
__device__ Time time_of_rank(const MemeticContext& context, const Warp& warp, unsigned rank,
                             TimeOf time_of) {
  Time time = 0;
#pragma unroll 1
  for (Time bit = Time{1} << context.time_bits >> 1; bit > 0; bit >>= 1) {
    if (warp.count_if(context.n, [&](unsigned job) { return time_of(job) < time + bit; }) <= rank)
      time += bit;
  }
  return time;
}

/// As search::join().
__device__ inline void join_at(const MemeticContext& context, const Warp& warp,
                               const DeviceIndividual& head, const DeviceIndividual& tail,
                               Time moment, const DeviceSchedule& child) {
  const unsigned machines = context.machines;
  const auto is_later = [&](unsigned job) { return head.ends[job] > moment; };
  Gene* const partners = scratch_at<Gene>(context, context.layout.machines);
  warp.for_each(0, machines, [&](unsigned machine) {
    auto [next, end] = head.run_of(machine);
    while (next < end && !is_later(head.jobs[next])) ++next;
    partners[machine] = static_cast<Gene>(!context.steps.interchangeable ? machine
                                          : next < end ? tail.machines[head.jobs[next]]
                                                       : machines);
  });
  Warp::sync();
  if (warp.member == 0) {
    settle_wishes(
        machines, machines, [&](unsigned machine) -> Gene& { return partners[machine]; },
        [&](unsigned machine) -> Gene& { return partners[machines + machine]; });
  }
  Warp::sync();
#pragma unroll 1
  for (unsigned machine = 0, out = 0; machine < machines; ++machine) {
    out = warp.append(head.jobs, head.run_of(machine), child.jobs, out,
                      [&](unsigned job) { return !is_later(job); });
    out = warp.append(tail.jobs, tail.run_of(partners[machine]), child.jobs, out, is_later);
    if (warp.member == 0) child.firsts[machine + 1] = static_cast<Gene>(out);
  }
}

/// As search::order_crossover().
__device__ inline void cross_in_order(const MemeticContext& context, const Warp& warp,
                                      const DeviceIndividual& own, const DeviceIndividual& mate,
                                      search::Dice dice, const DeviceSchedule& child) {
  const Time one = own.ends[dice.below(context.n)];
  const Time other = own.ends[dice.below(context.n)];
  const Time first = std::min(one, other);
  const Time last = std::max(one, other);
  const auto is_kept = [&](unsigned job) {
    return own.ends[job] >= first && own.ends[job] <= last;
  };
  const unsigned before =
      warp.count_if(context.n, [&](unsigned job) { return own.ends[job] < first; });
  const Time border = before == 0 ? -1 : time_of_rank(context, warp, before - 1, [&](unsigned job) {
    return is_kept(job) ? +kCostLimit : mate.ends[job];
  });
#pragma unroll 1
  for (unsigned machine = 0, out = 0; machine < context.machines; ++machine) {
    out = warp.append(mate.jobs, mate.run_of(machine), child.jobs, out,
                      [&](unsigned job) { return !is_kept(job) && mate.ends[job] <= border; });
    out = warp.append(own.jobs, own.run_of(machine), child.jobs, out, is_kept);
    out = warp.append(mate.jobs, mate.run_of(machine), child.jobs, out,
                      [&](unsigned job) { return !is_kept(job) && mate.ends[job] > border; });
    if (warp.member == 0) child.firsts[machine + 1] = static_cast<Gene>(out);
  }
}

__global__ void __launch_bounds__(kWarpThreads)
    cross_parents(const __grid_constant__ MemeticContext context) {
  const Warp warp;
  const auto& [slot, recipe] = context.tasks[blockIdx.x];
  const DeviceIndividual child(context, slot);
  const DeviceIndividual own(context, recipe.parent);
  const DeviceIndividual mate(context, recipe.mate);
  if (recipe.crossover == search::Recipe::kNone) return child.assign(warp, own);
  if (warp.member == 0) child.firsts[0] = 0;
  if (recipe.crossover == search::Recipe::kOrder)
    return cross_in_order(context, warp, own, mate, recipe.crossover_dice(), child);
  const auto [moment, own_head] =
      search::choose_cut(own, mate, context.n, context.scales, recipe.crossover_dice(), warp);
  if (warp.member == 0) context.progress[blockIdx.x].moment = moment;
  join_at(context, warp, {context, own_head ? recipe.parent : recipe.mate},
          {context, own_head ? recipe.mate : recipe.parent}, moment, child);
}

/// A lane for each machine. That is little work beside the annealing of its jobs.
__global__ void __launch_bounds__(kWarpThreads)
    time_children(const __grid_constant__ MemeticContext context) {
  const Warp warp;
  const auto& steps = context.steps;
  const memetic::Slot slot = context.tasks[blockIdx.x].slot;
  const DeviceIndividual child(context, slot);
  auto* const heap = scratch_at<timing::Breakpoint<Time>>(context, context.layout.heap);
  Time* const ends = scratch_at<Time>(context, context.layout.pieces);
  Cost cost = 0;
  Time miss = 0;
  std::uint64_t fingerprint = 0;
  warp.for_each(0, context.machines, [&](unsigned machine) {
    const auto [first, end] = child.run_of(machine);
    if (first == end) return;
    auto* const points = heap + part_for(first, machine);
    const auto last = timing::forward_pass(steps, machine, child.jobs, first, end, 0, ends, points);
    cost += timing::backward_pass(steps, machine, child.jobs, first, end, last.work, ends[end - 1],
                                  ends);
    miss += last.miss;
    JobIndex previous = timing::kNoPrevious;
    for (unsigned i = first; i < end; previous = child.jobs[i++]) {
      const Gene job = child.jobs[i];
      child.ends[job] = ends[i];
      child.costs[job] = steps.jobs[job].cost(ends[i]) + steps.setup(machine, previous, job).cost;
      child.machines[job] = static_cast<Gene>(machine);
      child.predecessors[job] = i > first ? static_cast<Gene>(previous) : job;
      fingerprint += ga::fingerprint_term(i + machine, job);
    }
  });
  const memetic::Summary summary{steps.scoring.score(warp.sum(cost), warp.sum(miss)),
                                 warp.sum(fingerprint)};
  if (warp.member != 0) return;
  context.summaries[blockIdx.x] = summary;
  context.individuals.scores[slot] = summary.score;
}

__device__ inline search::Annealing mending_plan(const MemeticContext& context, const Warp& warp,
                                                 const DeviceIndividual& child,
                                                 const search::Recipe& recipe) {
  search::Annealing plan = recipe.mending();
  if (plan.moves == 0) return plan;
  const Time moment = context.progress[blockIdx.x].moment;
  const auto end_of = [&](unsigned job) { return child.ends[job]; };
  const unsigned at = warp.count_if(context.n, [&](unsigned job) { return end_of(job) < moment; });
  const unsigned reach = search::tuning::kMendingReach * context.machines;
  if (at > reach) plan.from = time_of_rank(context, warp, at - reach, end_of);
  if (at + reach < context.n) plan.until = time_of_rank(context, warp, at + reach, end_of);
  return plan;
}

__global__ void __launch_bounds__(kWarpThreads)
    begin_annealing(const __grid_constant__ MemeticContext context, bool mends) {
  const Warp warp;
  const auto& [slot, recipe] = context.tasks[blockIdx.x];
  const DeviceIndividual child(context, slot);
  const Cost* const scores = context.individuals.scores;
  if (!mends && recipe.crossover == search::Recipe::kAtMoment &&
      scores[slot] >= scores[recipe.parent]) {
    const DeviceIndividual parent(context, recipe.parent);
    child.assign(warp, parent);
    warp.copy(parent.ends, child.ends, context.n);
    Warp::sync();
  }
  const search::Annealing plan =
      mends ? mending_plan(context, warp, child, recipe) : recipe.annealing;
  const unsigned movable = warp.append(
      child.jobs, {0, context.n}, scratch_at<Gene>(context, context.layout.movable), 0,
      [&](unsigned job) { return child.ends[job] >= plan.from && child.ends[job] <= plan.until; });
  Gene* const machines = scratch_at<Gene>(context, context.layout.machines);
  warp.for_each(0, context.machines,
                [&](unsigned machine) { machines[machine] = static_cast<Gene>(machine); });
  if (warp.member != 0) return;
  Progress& progress = context.progress[blockIdx.x];
  progress.plan = plan;
  progress.movable = movable;
  progress.move = progress.window_end = movable > 0 ? 0 : plan.moves;
  progress.change = 0;
  progress.best_change = kCostLimit;
  progress.is_best = false;
}

/// A block for each candidate, and a thread for each other one of its deme.
__global__ void __launch_bounds__(kDemePlaces)
    measure_distances(const __grid_constant__ MemeticContext context,
                      const memetic::Slot* candidates, search::Demes demes,
                      std::uint8_t* distances) {
  static_assert(search::tuning::kMostJobsRecombined <= 0xFF);
  const unsigned candidate = blockIdx.x;
  if (candidate % demes.size == 0) return;
  const unsigned deme = demes.deme_of(candidate);
  if (threadIdx.x >= demes.candidates_in(deme)) return;
  const Gene* const own = DeviceIndividual(context, candidates[candidate]).predecessors;
  const Gene* const other =
      DeviceIndividual(context, candidates[demes.candidate(deme, threadIdx.x)]).predecessors;
  unsigned count = 0;
  for (unsigned job = 0; job < context.n; ++job) count += own[job] != other[job] ? 1 : 0;
  distances[std::size_t{candidate} * kDemePlaces + threadIdx.x] = static_cast<std::uint8_t>(count);
}

void launch_cross(const MemeticContext& context, unsigned tasks, cudaStream_t stream) {
  cross_parents<<<tasks, kWarpThreads, 0, stream>>>(context);
  check(cudaGetLastError(), "launching the crossovers");
}

void launch_time(const MemeticContext& context, unsigned tasks, cudaStream_t stream) {
  time_children<<<tasks, kWarpThreads, 0, stream>>>(context);
  check(cudaGetLastError(), "launching the timing");
}

void launch_begin(const MemeticContext& context, unsigned tasks, bool mends, cudaStream_t stream) {
  begin_annealing<<<tasks, kWarpThreads, 0, stream>>>(context, mends);
  check(cudaGetLastError(), "launching the start of an annealing");
}

void launch_distances(const MemeticContext& context, const memetic::Slot* candidates,
                      search::Demes demes, std::uint8_t* distances, cudaStream_t stream) {
  measure_distances<<<2 * demes.size, kDemePlaces, 0, stream>>>(context, candidates, demes,
                                                                distances);
  check(cudaGetLastError(), "launching the comparison of schedules");
}

}  // namespace mega::cuda
