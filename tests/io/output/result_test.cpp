#include "io/output/result.hpp"
#include "io/input/scaling/scaling.hpp"

#include <gmock/gmock.h>

#include "io/text/text_file.hpp"
#include "mega/solve.hpp"
#include "support/refusal.hpp"

namespace mega::testing {
namespace {

TEST(Result, IsValidatedOnlyIfTheDefinitionAgrees) {
  const Instance instance = make_instance(benchmark_list(5, 1), Decimal{4, 1}, {});
  GeneralSolution solution{
      {solve(std::get<Problem>(instance.problem), {.algorithm = Algorithm::kExact}), {}}};
  EXPECT_EQ(RunResult(instance, solution, {}).validated, true);
  ++solution.schedule.cost;
  EXPECT_EQ(RunResult(instance, solution, {}).validated, false);
}

TEST(Result, AReleasedOneReadsBackToTheLetter) {
  const Text text = read_text(MEGA_SOURCE_DIR "/tests/data/format1/result.json");
  Json json = parse_json(text);
  EXPECT_EQ(dump_pretty(result_json(read_result(json, "r"))), text.content);
  json["cost"] = "much";
  EXPECT_THAT([&] { read_result(json, "r"); }, refuses(R"(r: a result has no valid "cost")"));
}

}  // namespace
}  // namespace mega::testing
