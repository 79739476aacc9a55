#include "mega/problem.hpp"

#include <gmock/gmock.h>

#include <fstream>

#include "mega/errors.hpp"
#include "mega/schedule.hpp"
#include "support/families.hpp"
#include "support/orlib.hpp"
#include "support/refusal.hpp"

namespace mega::testing {
namespace {

TEST(Generator, EqualsAll70OrLibraryJobSets) {
  for (const std::size_t n : {10, 20, 50, 100, 200, 500, 1000}) {
    const auto file = orlib_file("sch" + std::to_string(n) + ".txt");
    if (!file) GTEST_SKIP() << kNoOrlib;
    std::ifstream in(*file);
    std::size_t count = 0;
    in >> count;
    ASSERT_EQ(count, 10);
    for (std::uint32_t k = 1; k <= 10; ++k) {
      in >> count;
      std::vector<Job> jobs(count);
      for (Job& job : jobs) in >> job.p >> job.alpha >> job.beta;
      EXPECT_TRUE(benchmark_jobs(n, k) == jobs) << n << ' ' << k;
    }
  }
}

TEST(Schedule, GivesThePapersFourExampleRows) {
  struct Example {
    Time percent;
    Time due;
    Time start;
    Cost cost;
    std::vector<JobIndex> sequence;
  };
  for (Example row : {Example{20, 23, 0, 1936, {4, 2, 7, 3, 9, 6, 5, 8, 1, 10}},
                      Example{40, 46, 0, 1025, {4, 2, 3, 7, 9, 6, 5, 8, 1, 10}},
                      Example{60, 69, 1, 841, {4, 2, 3, 7, 9, 6, 5, 8, 1, 10}},
                      Example{80, 92, 16, 818, {4, 2, 1, 3, 7, 6, 9, 5, 8, 10}}}) {
    const Problem problem = due_at(benchmark_jobs(10, 1), row.percent);
    for (JobIndex& job : row.sequence) --job;
    EXPECT_EQ(problem.due_date(), row.due);
    EXPECT_EQ(best_start(problem, row.sequence), row.start);
    EXPECT_EQ(cost_of(problem, row.sequence, row.start), row.cost);
  }
}

TEST(Schedule, Algorithm1EqualsASearchOverEveryStart) {
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    Random random(seed);
    const Problem problem = due_at(
        family(seed % 2 == 0 ? "usual" : "zero_rates").jobs(random(1, 12), seed), random(0, 130));
    const std::vector<Gene> row = random_rows(problem.size(), 1, seed);
    const std::vector<JobIndex> sequence(row.begin(), row.end());
    Cost least = kCostLimit;
    for (Time start = 0; start <= problem.due_date() + 5; ++start)
      least = std::min(least, cost_of(problem, sequence, start));
    ASSERT_EQ(cost_of(problem, sequence, best_start(problem, sequence)), least) << seed;
  }
}

TEST(Problem, NamesWhatIsWrong) {
  const auto build = [](const std::vector<Job>& jobs, Time due) {
    return [=] { Problem(jobs, due); };
  };
  EXPECT_THAT(build({}, 1), refuses("no jobs"));
  EXPECT_THAT(build({{1, 1, 1}}, -1), refuses("due date -1"));
  EXPECT_THAT(build({{1, 1, 1}, {0, 1, 1}}, 1), refuses("job 2: p"));
  EXPECT_THAT(build({{1, -1, 1}}, 1), refuses("job 1: alpha"));
  EXPECT_THAT(build({{1, 1, -1}}, 1), refuses("job 1: beta"));
  constexpr Time kMost = std::numeric_limits<Time>::max();
  EXPECT_THAT(build({{kMost, kMost, kMost}, {kMost, kMost, kMost}}, kMost), refuses("too large"));
  EXPECT_THAT(build({{Time{1} << 31, Time{1} << 31, 0}}, 0), refuses("too large"));
  EXPECT_NO_THROW(Problem({{Time{1} << 31, (Time{1} << 31) - 1, 0}}, 0));
}

TEST(Schedule, RefusesWhatIsNoSchedule) {
  const Problem problem(benchmark_jobs(3, 1), 5);
  const auto price = [&](const std::vector<JobIndex>& sequence, Time start) {
    return [=] { cost_of(problem, sequence, start); };
  };
  EXPECT_THAT(price({0, 0, 2}, 0), refuses("job 0 is repeated and job 1 is missing"));
  EXPECT_THAT(price({0, 1}, 0), refuses("job 2 is missing"));
  EXPECT_THAT(price({0, 1, 3}, 0), refuses("no job 3"));
  EXPECT_THAT(price({0, 1, 2}, -1), refuses("negative"));
  EXPECT_THAT(price({0, 1, 2}, std::numeric_limits<Time>::max()), refuses("64 bits"));
}

}  // namespace
}  // namespace mega::testing
