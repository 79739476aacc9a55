// The entry points that programs built against 1.0 to 1.2 link to. Their GaOptions has padding
// where `stretches` now is, so that field may hold any number.

#include "mega/general_solve.hpp"

namespace mega {
namespace {

static_assert(sizeof(GaOptions) == 56, "programs that are built already rely on this size");

Options with_one_stretch(Options options) {
  options.ga.stretches = 1;
  return options;
}

}  // namespace

Solution solve(const Problem& problem, const Options& options, const Hooks& hooks) {
  return v1_3::solve(problem, with_one_stretch(options), hooks);
}

DatedSolution solve_dated(const DatedProblem& problem, const Options& options, const Hooks& hooks) {
  return v1_3::solve_dated(problem, with_one_stretch(options), hooks);
}

GeneralSolution solve_general(const GeneralProblem& problem, const Options& options,
                              const Hooks& hooks) {
  return v1_3::solve_general(problem, with_one_stretch(options), hooks);
}

}  // namespace mega
