#include "exact/general/relaxations/path_model.hpp"

namespace mega::exact::general {

FixedPoint fixed_point(const ReducedProblem& problem, Cost upper) {
  require_support("the relaxation over time", kIdenticalMachines, problem.features);
  constexpr Length kLeast = kTagMask + 1;
  if (upper > kLargestLength / kLeast) return {};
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
  const double capacity = static_cast<double>(problem.horizon()) * problem.machines;
  const double largest = std::max(static_cast<double>(upper), (rates + own) * capacity);
  FixedPoint fixed{kLeast << 20, {}};
  while (fixed.unit > kLeast && largest * static_cast<double>(fixed.unit) > kLargestLength / 2.0)
    fixed.unit /= 2;
  for (const Job& job : problem.jobs)
    fixed.most.push_back(kLargestLength / 2.0 / capacity * static_cast<double>(job.p));
  return fixed;
}

PathModel path_model(const ReducedProblem& problem, Cost upper) {
  PathModel model{fixed_point(problem, upper), {problem.machines}, 1, {}, {}, {}};
  const Dominance dominance(problem);
  for (JobIndex j = 0; j < problem.size(); ++j) {
    const Job& job = problem.jobs[j];
    model.lengths.push_back(job.p);
    model.ranks.push_back(dominance.rank(j));
    model.weights.push_back(static_cast<double>((job.alpha + job.beta) * job.p));
  }
  return model;
}

}  // namespace mega::exact::general
