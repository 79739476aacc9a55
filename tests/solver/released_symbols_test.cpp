#include <gmock/gmock.h>

#include "mega/general_solve.hpp"
#include "support/plant_families.hpp"

namespace mega::testing {

/// What a program that was built against 1.2 calls.
GeneralSolution solve_general_of_1_2(const GeneralProblem&, const Options&, const Hooks&) asm(
    "_ZN4mega13solve_generalERKNS_14GeneralProblemERKNS_7OptionsERKNS_5HooksE");

namespace {

TEST(ReleasedSymbols, IgnoreWhatLiesWhereStretchesNowIs) {
  const GeneralProblem problem = mixed_plant(1, 12, 2);
  Options options{.algorithm = Algorithm::kMemetic, .ga = {.population = 3, .generations = 2}};
  const auto digest = solve_general(problem, options).population_digest;
  options.ga.stretches = 0xDEADBEEF;
  EXPECT_EQ(solve_general_of_1_2(problem, options, {}).population_digest, digest);
  EXPECT_THROW(solve_general(problem, options), InputError);
}

}  // namespace
}  // namespace mega::testing
