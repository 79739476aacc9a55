#include "exact/general/relaxations/multipliers.hpp"

#include <cmath>

#include "search/iterated/construction.hpp"

namespace mega::exact::general {
namespace {

/// Machine time within which every path lies.
double capacity(const ReducedProblem& problem) {
  return static_cast<double>(problem.horizon()) * problem.machines;
}

}  // namespace

Sequences assign_machines(const ReducedProblem& problem, std::span<const Visit> visits) {
  std::vector<double> ends(problem.size());
  for (const Visit& visit : visits) ends[visit.job] = static_cast<double>(visit.end);
  return search::list_schedule(problem, ends);
}

Length unit_length(const ReducedProblem& problem, Cost upper) {
  constexpr Length kLeast = kTagMask + 1;
  if (upper > kLargestLength / kLeast) return 0;
  // A multiplier pays for its job's own cost and for its machine time, a unit of which is never
  // worth more than all rates together.
  double rates = 0;
  double own = 0;
  for (const Job& job : problem.jobs) {
    const Rate rate = std::max(job.alpha, job.beta);
    rates += static_cast<double>(rate);
    own = std::max(own, static_cast<double>(std::min(upper, rate * problem.horizon())) /
                            static_cast<double>(job.p));
  }
  const double largest = std::max(static_cast<double>(upper), (rates + own) * capacity(problem));
  Length unit = kLeast << 20;
  while (unit > kLeast && largest * static_cast<double>(unit) > kLargestLength / 2.0) unit /= 2;
  return unit;
}

Multipliers::Multipliers(const ReducedProblem& problem, Length unit, std::span<const double> values)
    : of_job_(kNoJob + 1), unit_(unit), machines_(problem.machines) {
  require_support("the relaxation over time", kIdenticalMachines, problem.features);
  const double most_per_time = kLargestLength / 2.0 / capacity(problem);
  for (std::size_t j = 0; j < values.size(); ++j) {
    const double most = most_per_time * static_cast<double>(problem.jobs[j].p);
    const double scaled = std::isfinite(values[j]) ? values[j] * static_cast<double>(unit) : 0;
    sum_ += of_job_[j] = untagged(static_cast<Length>(std::clamp(scaled, -most, most)));
  }
}

double Multipliers::value(Length shortest) const {
  return static_cast<double>(sum_ + machines_ * capped(shortest)) / static_cast<double>(unit_);
}

Cost Multipliers::bound_of_all(Length lengths) const {
  return (std::max<Length>(sum_ + lengths, 0) + unit_ - 1) / unit_;
}

}  // namespace mega::exact::general
