#pragma once

// How the fast timing, the moves and the kernels see a problem. They ask two questions:
//
//   job(machine, job)              its duration there, its dates and its rates
//   setup(machine, previous, job)  the time and the cost before it
//
// A type that answers them is a compile-time policy, so identical machines pay nothing for what a
// plant has. Each is a small view that a kernel can take by value; its Tables own the data.

#include <algorithm>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <vector>

#include "model/portable.hpp"
#include "model/support.hpp"

namespace mega::timing {

/// The `previous` of a machine's first job.
inline constexpr JobIndex kNoPrevious = std::numeric_limits<JobIndex>::max();

/// A job in a `Number` that holds every time and rate of its problem.
template <class Number>
struct alignas(2 * sizeof(Number)) PackedJob {
  Number p;
  Number release;
  Number due_from;
  Number due;
  Number alpha;
  Number beta;

  /// Of the two products, at most one is above 0.
  [[nodiscard]] MEGA_PORTABLE Cost cost(Number end) const {
    return std::max(std::max(Cost{alpha} * (due_from - end), Cost{beta} * (end - due)), Cost{0});
  }
  /// Of the cost, from `end` to one unit later.
  [[nodiscard]] MEGA_PORTABLE Number slope(Number end) const {
    return end >= due ? beta : end < due_from ? -alpha : 0;
  }

  /// sum + cost(to) − cost(from)
  [[nodiscard]] MEGA_PORTABLE Cost add_rise(Cost sum, Number from, Number to) const {
    sum = add_product(sum, alpha, std::min(from, due_from) - std::min(to, due_from));
    return add_product(sum, beta, std::max(to, due) - std::max(from, due));
  }
};

template <class Number>
struct alignas(2 * sizeof(Number)) PackedSetup {
  Number time;
  Number cost;
};

template <class Number>
std::vector<PackedJob<Number>> pack_jobs(const GeneralProblem& problem) {
  const auto narrow = [](auto... value) {
    return PackedJob<Number>{static_cast<Number>(value)...};
  };
  std::vector<PackedJob<Number>> packed;
  for (const GeneralJob& job : problem.jobs()) {
    packed.push_back(narrow(job.p, job.release, job.due_from, job.due, job.alpha, job.beta));
  }
  return packed;
}

/// For Tables::view(), where the tables are used as they lie.
inline constexpr auto kInPlace = [](const auto& table) { return table.data(); };

/// What all policies for identical machines answer alike.
template <class NumberType>
struct WithoutPlant {
  using Number = NumberType;
  static constexpr bool kIsPlant = false;

  [[nodiscard]] static MEGA_PORTABLE bool allows(unsigned /*machine*/, JobIndex /*job*/) {
    return true;
  }
  [[nodiscard]] static MEGA_PORTABLE PackedSetup<Number> setup(unsigned /*machine*/,
                                                               JobIndex /*previous*/,
                                                               JobIndex /*job*/) {
    return {0, 0};
  }
  [[nodiscard]] static MEGA_PORTABLE Number available_from(unsigned /*machine*/) { return 0; }
  [[nodiscard]] static MEGA_PORTABLE bool has_interchangeable_machines() { return true; }
};

template <class Number>
struct IdenticalMachines : WithoutPlant<Number> {
  /// A copy of a 64-bit job would take more registers than a kernel has.
  using Job = std::conditional_t<sizeof(Number) == 4, PackedJob<Number>, const PackedJob<Number>&>;

  struct Tables {
    explicit Tables(const GeneralProblem& problem) : jobs(pack_jobs<Number>(problem)) {
      require_support("the timing for identical machines", kIdenticalMachines, problem.features());
    }
    /// place(vector) gives the address at which the reader finds that table.
    template <class Place>
    [[nodiscard]] IdenticalMachines view(Place&& place) const {
      return {{}, place(jobs)};
    }

    std::vector<PackedJob<Number>> jobs;
  };

  [[nodiscard]] MEGA_PORTABLE Job job(unsigned /*machine*/, JobIndex job) const {
    return jobs[job];
  }

  const PackedJob<Number>* jobs;
};

/// Machines that differ, set-ups and latest ends.
template <class NumberType>
struct Plant {
  using Number = NumberType;
  static constexpr bool kIsPlant = true;

  struct Job : PackedJob<Number> {
    Number latest_end;  ///< The horizon at most.
  };
  /// What a job has beside its PackedJob.
  struct Extra {
    Number latest_end;
    std::uint32_t family;
  };
  struct MachineEntry {
    std::size_t durations;  ///< Where its own begin, and so for its table.
    std::size_t setups;
    std::uint32_t
        row_length;  ///< Of that table. 0 if it has none, which makes all rows one of zeros.
    Number available_from;
  };

  struct Tables {
    explicit Tables(const GeneralProblem& problem);
    template <class Place>
    [[nodiscard]] Plant view(Place&& place) const {
      return {place(jobs),   place(extras), place(machines), place(durations),
              place(setups), scoring,       features,        interchangeable};
    }

    std::vector<PackedJob<Number>> jobs;
    std::vector<Extra> extras;
    std::vector<MachineEntry> machines;
    std::vector<Number> durations;
    std::vector<PackedSetup<Number>> setups;
    Scoring scoring;
    Features features;
    bool interchangeable;
  };

  [[nodiscard]] MEGA_PORTABLE bool allows(unsigned machine, JobIndex job) const {
    return durations[machines[machine].durations + job] > 0;
  }
  [[nodiscard]] MEGA_PORTABLE Job job(unsigned machine, JobIndex job) const {
    Job found{jobs[job], extras[job + 1].latest_end};
    const Number p = durations[machines[machine].durations + job];
    found.p = p < 0 ? -p : p;
    return found;
  }
  [[nodiscard]] MEGA_PORTABLE PackedSetup<Number> setup(unsigned machine, JobIndex previous,
                                                        JobIndex job) const {
    const MachineEntry& entry = machines[machine];
    return setups[entry.setups + extras[previous + 1].family * entry.row_length +
                  extras[job + 1].family];
  }
  [[nodiscard]] MEGA_PORTABLE Number available_from(unsigned machine) const {
    return machines[machine].available_from;
  }
  [[nodiscard]] MEGA_PORTABLE bool has_interchangeable_machines() const { return interchangeable; }

  const PackedJob<Number>* jobs;
  /// From kNoPrevious on, whose family is a last row for the first set-ups.
  const Extra* extras;
  const MachineEntry* machines;
  const Number* durations;  ///< On a barred machine, minus the job's shortest.
  const PackedSetup<Number>* setups;
  Scoring scoring;
  Features features;
  bool interchangeable;
};

/// Whether every time, every set-up's cost and each job's two rates together fit a 32-bit Number.
bool fits_32_bits(const GeneralProblem& problem);

/// Returns use(std::type_identity<Steps>) for the policy with which rows of the problem are
/// evaluated on the CPU. A plant has only 64-bit numbers there.
template <class Use>
auto with_row_steps(const GeneralProblem& problem, Use use) {
  if (is_plant(problem)) return use(std::type_identity<Plant<std::int64_t>>());
  if (fits_32_bits(problem)) return use(std::type_identity<IdenticalMachines<std::int32_t>>());
  return use(std::type_identity<IdenticalMachines<std::int64_t>>());
}

}  // namespace mega::timing
