#include "backends/cpu/scalar_passes.hpp"

#include <algorithm>

namespace mega::cpu {
namespace {

Time median_start(const Tables& tables, const Gene* row) {
  Time start = tables.problem.due_date();
  for (Rate balance = tables.problem.total_beta(); balance > 0 && start > 0; ++row) {
    start -= tables.p[*row];
    balance -= tables.weight[*row];
  }
  return std::max<Time>(start, 0);
}

Time mean_start(const Tables& tables, const Gene* row) {
  const Time due = tables.problem.due_date();
  Time slack = due;
  Rate weights = 0;
  Cost moment = 0;
  for (std::size_t i = 0; i < tables.n; ++i) {
    const Job& job = tables.problem.jobs()[row[i]];
    slack -= job.p;
    const Rate weight = slack >= 0 ? job.alpha : job.beta;
    weights += weight;
    moment += weight * slack;
  }
  return moment > 0 ? (moment + weights / 2) / weights : 0;
}

}  // namespace

Time start_by_rule(const Tables& tables, StartRule rule, const Gene* row) {
  if (rule == StartRule::kZero) return 0;
  return rule == StartRule::kMean ? mean_start(tables, row) : median_start(tables, row);
}

Score score_from(const Tables& tables, const Gene* row, Time start) {
  Score score{0, start, 0};
  Time lateness = start - tables.problem.due_date();
  for (std::size_t i = 0; i < tables.n; ++i) {
    const Job& job = tables.problem.jobs()[row[i]];
    lateness += job.p;
    score.cost += (lateness > 0 ? job.beta : -job.alpha) * lateness;
    score.early += lateness <= 0 ? 1 : 0;
  }
  return score;
}

}  // namespace mega::cpu
