#include "mega/problem.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "mega/errors.hpp"
#include "model/int128.hpp"

namespace mega {

Problem::Problem(std::vector<Job> jobs, Time due_date)
    : jobs_(std::move(jobs)), due_date_(due_date) {
  if (jobs_.empty()) throw InputError("there are no jobs");
  if (jobs_.size() > kMaxJobs) {
    throw InputError(fmt::format("{} jobs are more than the limit of {}", jobs_.size(), kMaxJobs));
  }
  if (due_date < 0) throw InputError(fmt::format("the due date {} is negative", due_date));

  Int128 time = 0;
  Int128 rates = 0;
  for (std::size_t j = 0; j < jobs_.size(); ++j) {
    const Job& job = jobs_[j];
    if (job.p <= 0) throw InputError(fmt::format("job {}: p must be above 0", j + 1));
    if (job.alpha < 0) throw InputError(fmt::format("job {}: alpha is negative", j + 1));
    if (job.beta < 0) throw InputError(fmt::format("job {}: beta is negative", j + 1));
    time += job.p;
    rates += std::max(job.alpha, job.beta);
  }
  const Int128 horizon = std::max<Int128>(time, due_date);
  if (horizon >= kCostLimit || rates >= kCostLimit || horizon * rates >= kCostLimit) {
    throw InputError(
        "the numbers are too large: the worst-case cost, the sum of max(alpha, beta) times the "
        "larger of the due date and the total processing time, must stay below 2^62 (4.6e18); "
        "use coarser units or fewer decimals");
  }
  for (const Job& job : jobs_) {
    total_time_ += job.p;
    total_alpha_ += job.alpha;
    total_beta_ += job.beta;
  }
}

}  // namespace mega
