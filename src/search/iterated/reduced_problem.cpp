#include "search/iterated/reduced_problem.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace mega::search {
namespace {

/// No optimal schedule starts earlier: all of a machine's first jobs would gain by waiting.
Time first_start(const std::vector<Job>& jobs) {
  Time release = kCostLimit;
  Time wanted = kCostLimit;
  Time work = 0;
  for (const Job& job : jobs) {
    release = std::min(release, job.release);
    wanted = std::min(wanted, std::max(job.release, job.due_from));
    work += job.p;
  }
  return std::max(release, wanted - work);
}

}  // namespace

ReducedProblem::ReducedProblem(std::vector<Job> all, std::uint32_t machine_count)
    : jobs(std::move(all)),
      machines(static_cast<std::uint32_t>(std::min<std::size_t>(machine_count, size()))) {
  features.add(Feature::kSeveralMachines, machines > 1);
  // A date that costs nothing to miss must not keep the unit small.
  for (Job& job : jobs) {
    if (job.alpha == 0 || job.due_from <= job.release + job.p) job.alpha = job.due_from = 0;
  }
  const Time origin = first_start(jobs);
  Time time_unit = 0;
  Rate rate_unit = 0;
  for (Job& job : jobs) {
    job.release = std::max<Time>(job.release - origin, 0);
    job.due -= origin;
    job.due_from = job.alpha == 0 ? 0 : job.due_from - origin;
    if (job.beta == 0) job.due = job.due_from;
    for (const Time time : {job.p, job.release, job.due_from, job.due})
      time_unit = std::gcd(time_unit, time);
    rate_unit = std::gcd(rate_unit, std::gcd(job.alpha, job.beta));
  }
  rate_unit = std::max<Rate>(rate_unit, 1);
  cost_unit = time_unit * rate_unit;
  for (Job& job : jobs) {
    for (Time* time : {&job.p, &job.release, &job.due_from, &job.due}) *time /= time_unit;
    job.alpha /= rate_unit;
    job.beta /= rate_unit;
    work += job.p;
    longest = std::max(longest, job.p);
    last_wait = std::max({last_wait, job.release, job.due_from - job.p});
  }
}

}  // namespace mega::search
