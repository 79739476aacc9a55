#pragma once

#include <cstdint>
#include <vector>

#include "model/sequences.hpp"
#include "timing/steps.hpp"

namespace mega::search {

using Job = timing::PackedJob<std::int64_t>;

/// The rule of weighted shortest processing time takes the jobs by this ratio, the highest first.
inline double wspt_ratio(const Job& job) {
  return static_cast<double>(job.beta) / static_cast<double>(job.p);
}

/// A GeneralProblem in the largest units of time and cost that keep its numbers whole, on no more
/// machines than jobs, and with time 0 at the first start that can be of use. Its best sequences
/// are those of the problem.
struct ReducedProblem {
  /// For identical machines.
  ReducedProblem(std::vector<Job> all, std::uint32_t machine_count);
  /// It keeps the features, but only the data of identical machines.
  explicit ReducedProblem(const GeneralProblem& problem)
      : ReducedProblem(timing::pack_jobs<std::int64_t>(problem), problem.machines()) {
    if (is_plant(problem)) features = problem.features();
  }

  [[nodiscard]] timing::IdenticalMachines<Time> steps() const { return {{}, jobs.data()}; }
  [[nodiscard]] std::size_t size() const { return jobs.size(); }
  /// No job gains by waiting, and none has to: this is weighted tardiness.
  [[nodiscard]] bool never_idles() const { return last_wait == 0; }
  /// If a job ended later, some machine would be free for it sooner, at no more cost.
  [[nodiscard]] Time latest_end(Time p) const { return last_wait + (work - p) / machines + p; }
  [[nodiscard]] Time horizon() const { return latest_end(longest); }

  std::vector<Job> jobs;
  std::uint32_t machines;
  Features features{Feature::kOwnDates};
  Cost cost_unit = 1;  ///< The problem's cost for 1 here.
  Time work = 0;       ///< The sum of p.
  Time longest = 0;    ///< The largest p.
  Time last_wait = 0;  ///< No job gains by starting after this time, and all are released by it.
};

}  // namespace mega::search
