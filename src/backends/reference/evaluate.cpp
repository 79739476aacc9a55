#include "backends/reference/evaluate.hpp"

#include <algorithm>
#include <utility>

#include "model/int128.hpp"

namespace mega::reference {
namespace {

using Sequence = std::vector<JobIndex>;

// mega::best_start and mega::cost_of say the same, but check their input on every call, which
// would flatter each speed ratio against this back end.

Time algorithm1_start(const Problem& problem, const Sequence& sequence) {
  Time t = problem.due_date();
  Rate a = 0;
  Rate b = problem.total_beta();
  for (auto next = sequence.begin(); a < b && t >= 0; ++next) {
    const Job& job = problem.jobs()[*next];
    t -= job.p;
    a += job.alpha;
    b -= job.beta;
  }
  return std::max<Time>(t, 0);
}

Cost total_cost(const Problem& problem, const Schedule& schedule) {
  const Time d = problem.due_date();
  Time completion = schedule.start;
  Cost cost = 0;
  for (const JobIndex index : schedule.sequence) {
    const Job& job = problem.jobs()[index];
    completion += job.p;
    cost += job.alpha * std::max<Time>(d - completion, 0);
    cost += job.beta * std::max<Time>(completion - d, 0);
  }
  return cost;
}

Time mean_start(const Problem& problem, const Sequence& sequence) {
  Time completion = 0;
  Int128 weights = 0;
  Int128 moment = 0;
  for (const JobIndex index : sequence) {
    const Job& job = problem.jobs()[index];
    completion += job.p;
    const Rate weight = completion <= problem.due_date() ? job.alpha : job.beta;
    weights += weight;
    moment += Int128{weight} * completion;
  }
  const Int128 excess = problem.due_date() * weights - moment;
  if (excess <= 0) return 0;
  return static_cast<Time>((2 * excess + weights) / (2 * weights));  // Halves round up.
}

Time start_by(StartRule rule, const Problem& problem, const Sequence& sequence) {
  if (rule == StartRule::kAlgorithm1) return algorithm1_start(problem, sequence);
  return rule == StartRule::kMean ? mean_start(problem, sequence) : 0;
}

void sort_into_v(const Problem& problem, Schedule& schedule) {
  const std::vector<Job>& jobs = problem.jobs();
  Sequence& sequence = schedule.sequence;
  Time time = schedule.start;
  auto early_end = sequence.begin();
  while (early_end != sequence.end() && time + jobs[*early_end].p <= problem.due_date()) {
    time += jobs[*early_end++].p;
  }
  const bool straddles = early_end != sequence.end() && time < problem.due_date();

  std::sort(sequence.begin(), early_end, [&jobs](JobIndex i, JobIndex j) {
    const Cost left = jobs[i].p * jobs[j].alpha;
    const Cost right = jobs[j].p * jobs[i].alpha;
    return left != right ? left > right : i < j;
  });
  std::sort(straddles ? early_end + 1 : early_end, sequence.end(), [&jobs](JobIndex i, JobIndex j) {
    const Cost left = jobs[i].p * jobs[j].beta;
    const Cost right = jobs[j].p * jobs[i].beta;
    return left != right ? left < right : i < j;
  });
}

}  // namespace

void evaluate(const Problem& problem, const EvaluationRules& rules, Schedule& schedule) {
  schedule.start = start_by(rules.start_rule, problem, schedule.sequence);
  if (rules.v_shape) {
    sort_into_v(problem, schedule);
    schedule.start = start_by(rules.start_rule, problem, schedule.sequence);
  }
  schedule.cost = total_cost(problem, schedule);
}

void evaluate_to_fixpoint(const Problem& problem, const EvaluationRules& rules,
                          Schedule& schedule) {
  // Algorithm 1 only ever shrinks the early side, so it comes to rest. The other rules could
  // cycle, and must gain to go on.
  const Cost least_gain = rules.start_rule == StartRule::kAlgorithm1 ? 0 : 1;
  while (true) {
    Schedule next = schedule;
    evaluate(problem, rules, next);
    if (next == schedule || schedule.cost - next.cost < least_gain) return;
    schedule = std::move(next);
  }
}

std::uint32_t count_early(const Problem& problem, const Schedule& schedule) {
  std::uint32_t early = 0;
  Time completion = schedule.start;
  for (const JobIndex index : schedule.sequence) {
    completion += problem.jobs()[index].p;
    if (completion <= problem.due_date()) ++early;
  }
  return early;
}

}  // namespace mega::reference
