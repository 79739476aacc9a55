#include "mega/dated_problem.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "mega/errors.hpp"
#include "model/checker.hpp"
#include "model/int128.hpp"

namespace mega {
namespace {

const char* job_fault(const DatedJob& job) {
  if (job.p <= 0) return "p must be above 0";
  if (job.alpha < 0) return "alpha is negative";
  if (job.beta < 0) return "beta is negative";
  if (job.due < 0) return "due is negative";
  if (job.due_from < 0) return "due_from is negative";
  if (job.due_from > job.due) return "due_from is after due";
  return job.release < 0 ? "release is negative" : nullptr;
}

}  // namespace

DatedProblem::DatedProblem(std::vector<DatedJob> jobs, std::uint32_t machines)
    : jobs_(std::move(jobs)), machines_(machines) {
  if (jobs_.empty()) throw InputError("there are no jobs");
  if (jobs_.size() > kMaxJobs) {
    throw InputError(fmt::format("{} jobs are more than the limit of {}", jobs_.size(), kMaxJobs));
  }
  if (machines < 1 || machines > kMaxMachines) {
    throw InputError(fmt::format("machines must be from 1 to {}, not {}", kMaxMachines, machines));
  }

  Time latest = 0;
  Int128 work = 0;
  Int128 rates = 0;
  for (std::size_t j = 0; j < jobs_.size(); ++j) {
    const DatedJob& job = jobs_[j];
    if (const char* fault = job_fault(job))
      throw InputError(fmt::format("job {}: {}", j + 1, fault));
    latest = std::max({latest, job.due, job.release});
    work += job.p;
    rates += std::max(job.alpha, job.beta);
  }
  const Int128 horizon = latest + work;
  if (horizon >= kCostLimit || rates >= kCostLimit || horizon * rates >= kCostLimit) {
    throw InputError(
        "the numbers are too large: the worst-case cost, the sum of max(alpha, beta) times the "
        "latest date plus the total processing time, must stay below 2^62 (4.6e18); use coarser "
        "units or fewer decimals");
  }
}

Cost cost_of_assignments(const DatedProblem& problem, std::span<const Assignment> assignments) {
  if (const auto fault = dated::infeasibility(problem, assignments)) throw InputError(*fault);
  Int128 cost = 0;
  for (const Assignment& one : assignments) {
    const DatedJob& job = problem.jobs()[one.job];
    const Int128 end = Int128{one.start} + job.p;
    cost += job.alpha * std::max<Int128>(job.due_from - end, 0) +
            job.beta * std::max<Int128>(end - job.due, 0);
  }
  if (cost > std::numeric_limits<Cost>::max()) throw InputError("the cost does not fit 64 bits");
  return static_cast<Cost>(cost);
}

}  // namespace mega
