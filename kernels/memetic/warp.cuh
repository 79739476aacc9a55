#pragma once

#include "memetic/layout.hpp"
#include "team.cuh"

namespace mega::cuda {

/// A block of one warp, as a team.
struct Warp : SubwarpTeam {
  __device__ Warp() : SubwarpTeam(kWarpThreads) {}

  template <class T>
  __device__ void copy(const T* from, T* to, unsigned count) const {
    for_each(0, count, [&](unsigned i) { to[i] = from[i]; });
  }

  /// Copies the jobs of a run that are `wanted`, and returns where the next would go.
  template <class Wanted>
  __device__ unsigned append(const Gene* from, Run run, Gene* to, unsigned out,
                             Wanted wanted) const {
#pragma unroll 1
    for (unsigned i = run.first + member; i - member < run.end; i += kWarpThreads) {
      const bool is_wanted = i < run.end && wanted(from[i]);
      const Prefix<unsigned> place = count(is_wanted);
      if (is_wanted) to[out + place.before] = from[i];
      out += place.total;
    }
    return out;
  }

  /// How many of the numbers below `end` pass the test.
  template <class Test>
  [[nodiscard]] __device__ unsigned count_if(unsigned end, Test test) const {
    unsigned own = 0;
    for_each(0, end, [&](unsigned i) { own += test(i) ? 1 : 0; });
    return sum(own);
  }
};

struct DeviceSchedule {
  __device__ DeviceSchedule(const MemeticContext& context, Gene* numbers)
      : jobs(numbers), firsts(numbers + context.n), length(context.schedule_length()) {}

  [[nodiscard]] __device__ Run run_of(unsigned machine) const {
    return {firsts[machine], firsts[machine + 1]};
  }
  __device__ void assign(const Warp& warp, const DeviceSchedule& other) const {
    warp.copy(other.jobs, jobs, length);
  }

  Gene* jobs;    ///< The machines' sequences, one after another.
  Gene* firsts;  ///< Where each begins, and where the last ends.
  unsigned length;
};

/// As search::Individual, with each job's machine.
struct DeviceIndividual : DeviceSchedule {
  __device__ DeviceIndividual(const MemeticContext& context, std::size_t slot)
      : DeviceSchedule(context, context.individuals.schedules + slot * context.schedule_length()),
        ends(context.individuals.ends + slot * context.n),
        costs(context.individuals.costs + slot * context.n),
        machines(context.individuals.machines + slot * context.n),
        predecessors(context.individuals.predecessors + slot * context.n) {}

  Time* ends;
  Cost* costs;
  Gene* machines;
  Gene* predecessors;
};

/// One of this block's arrays in global memory.
template <class T>
__device__ T* scratch_at(const MemeticContext& context, std::size_t offset) {
  return reinterpret_cast<T*>(context.scratch + blockIdx.x * context.layout.bytes + offset);
}

}  // namespace mega::cuda
