#include "ga/general_rules.hpp"

#include <fmt/core.h>

#include "mega/errors.hpp"

namespace mega::ga {

void require_evaluable(const GeneralProblem& problem, const EvaluationRules& rules) {
  if (rules.start_rule != StartRule::kAlgorithm1) {
    throw InputError(
        "the start rules \"mean\" and \"zero\" need one machine and one due date; any other "
        "problem gets its best timing");
  }
  if (problem.row_length() > kMaxGenes) {
    throw InputError(
        fmt::format("MEGA and the batch evaluator take rows of at most {} numbers; {} jobs on {} "
                    "machines need {}",
                    kMaxGenes, problem.size(), problem.machines(), problem.row_length()));
  }
}

}  // namespace mega::ga
