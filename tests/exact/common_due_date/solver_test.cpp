#include "exact/common_due_date/solver.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "exact/common_due_date/branch_and_bound.hpp"
#include "exact/common_due_date/descent.hpp"
#include "exact/common_due_date/straddlers.hpp"
#include "mega/solve.hpp"
#include "support/brute_force.hpp"
#include "support/families.hpp"
#include "support/orlib.hpp"
#include "support/refusal.hpp"

namespace mega::testing {
namespace {

Solution prove(const Problem& problem, const StopRules& stop = {}, const Hooks& hooks = {}) {
  return solve(problem, {.algorithm = Algorithm::kExact, .stop = stop}, hooks);
}

std::string describe(const Problem& problem) {
  std::string text = "d = " + std::to_string(problem.due_date());
  for (const Job& job : problem.jobs())
    text += ::testing::PrintToString(std::vector{job.p, job.alpha, job.beta});
  return text;
}

/// Every case by one method alone, from a poor incumbent and with no screening, so that neither
/// method can hide behind the other or behind a lucky start.
Cost optimum_by(const Problem& problem, const exact::common::WorkBudget& budget) {
  const exact::common::JobTypes job_types(problem);
  const Stopper stopper;
  exact::common::Incumbent incumbent(job_types, stopper, {});
  incumbent.offer({std::vector<exact::common::Count>(job_types.types().size()), {}});
  exact::common::BranchAndBound search(job_types, incumbent, stopper);
  const exact::common::Subproblem whole = exact::common::Subproblem::whole(job_types);
  Cost bound = search.explore(whole, budget);
  for (std::size_t item = 0; item < whole.items.size(); ++item) {
    bound = std::min(bound, search.explore(whole.straddled_by(item), budget));
  }
  EXPECT_GE(bound, incumbent.cost()) << describe(problem);
  return incumbent.cost() * job_types.cost_unit();
}

constexpr std::int64_t kAmple = std::int64_t{1} << 40;

void expect_optimum(const Problem& problem, Cost optimum) {
  Hooks hooks;
  hooks.on_progress = [&](const Progress& now) {
    EXPECT_LE(now.lower_bound, optimum) << describe(problem);
  };
  const Solution solution = prove(problem, {}, hooks);
  EXPECT_EQ(solution.schedule.cost, optimum) << describe(problem);
  EXPECT_EQ(solution.lower_bound, optimum) << describe(problem);
  EXPECT_EQ(solution.stop_reason, StopReason::kProven);
  EXPECT_LE(exact::common::lower_bound(problem), optimum) << describe(problem);
  EXPECT_EQ(optimum_by(problem, {0, kAmple}), optimum) << describe(problem);
  const auto listable = [](const Job& job) { return job.p <= 1000; };
  if (std::all_of(problem.jobs().begin(), problem.jobs().end(), listable)) {
    EXPECT_EQ(optimum_by(problem, {kAmple, 0}), optimum) << describe(problem);
  }
}

TEST(Exact, EqualsBruteForceOnEveryFamily) {
  std::uint64_t seed = 0;
  for (const Family& kind : families()) {
    for (int trial = 0; trial < 200; ++trial) {
      Random random(++seed);
      const std::vector<Job> jobs = kind.jobs(random(1, trial < 190 ? 7 : 9), seed);
      const Time total = Problem(jobs, 0).total_time();
      const Problem problem(jobs, trial % 20 == 0 ? 0 : random(0, total + total / 4));
      expect_optimum(problem, brute_force(problem));
      if (HasFailure()) return;
    }
  }
}

// Up to the largest accepted cost, with magnitudes mixed, and with differences of 1 in 2⁶⁰ that
// no double can see.
TEST(Exact, EqualsBruteForceAtEverySizeOfNumber) {
  for (std::uint64_t seed = 0; seed < 2500; ++seed) {
    Random random(seed);
    const std::int64_t n = random(2, 7);
    const std::int64_t time_bits = random(0, 56);
    const auto number = [&](std::int64_t bits) {
      const std::int64_t top = std::int64_t{1} << (seed % 3 == 0 ? random(0, bits) : bits);
      return seed % 3 == 1 ? std::max<std::int64_t>(top / random(1, 2) - random(0, 2), 1)
                           : random(1, top);
    };
    std::vector<Job> jobs;
    while (std::ssize(jobs) < n) {
      jobs.push_back({number(time_bits), number(56 - time_bits), number(56 - time_bits)});
    }
    const Time total = Problem(jobs, 0).total_time();
    const Problem problem(jobs,
                          seed % 5 == 0 ? jobs[0].p + random(-1, 1) : random(0, total + total / 8));
    expect_optimum(problem, brute_force(problem));
    if (HasFailure()) return;
  }
}

TEST(Exact, ItsMethodsAgreeBeyondTheReachOfBruteForce) {
  std::uint64_t seed = 0;
  for (const Family& kind : families()) {
    for (int trial = 0; trial < 12; ++trial) {
      Random random(++seed);
      const Problem problem = due_at(kind.jobs(random(12, 18), seed), random(5, 70));
      expect_optimum(problem, optimum_by(problem, {0, kAmple}));
    }
  }
}

TEST(Exact, AnySharesGiveAValidCertificate) {
  int useful = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const Problem problem =
        due_at(families()[seed % families().size()].jobs(6, seed), random(0, 110));
    const exact::common::JobTypes job_types(problem);
    exact::common::Subproblem whole = exact::common::Subproblem::whole(job_types);
    for (exact::common::Item& item : whole.items) {
      item.fraction =
          random(0, 9) == 0 ? std::nan("") : static_cast<double>(random(-20, 120)) / 100;
    }
    const exact::common::Certificate certificate(exact::common::Relaxation(whole), whole.items);
    EXPECT_LE(certificate.least_cost() * job_types.cost_unit(), brute_force(problem));
    useful += certificate.least_cost() > 0 ? 1 : 0;
  }
  EXPECT_GT(useful, 100);
}

TEST(Exact, ABoundAboveAKnownScheduleIsAnErrorAndNoProof) {
  const Problem problem = due_at(benchmark_jobs(10, 1), 60);
  const exact::common::JobTypes job_types(problem);
  const Stopper stopper;
  exact::common::Incumbent incumbent(job_types, stopper, {});
  incumbent.offer({std::vector<exact::common::Count>(job_types.types().size()), {}});
  const auto is_refused = refuses<ValidationError>("above a known schedule");
  EXPECT_THAT([&] { incumbent.raise_bound(incumbent.cost() + 1); }, is_refused);
  incumbent.raise_bound(incumbent.cost() - 1);
  exact::common::BranchAndBound search(job_types, incumbent, stopper);
  EXPECT_THAT([&] { search.explore(exact::common::Subproblem::whole(job_types), {0, kAmple}); },
              is_refused);
}

TEST(Exact, ProvesAll280BenchmarksAndMatchesTheOrLibrary) {
  const std::vector<OrlibRow> rows = benchmark_optima();
  ASSERT_EQ(rows.size(), 280);
  for (const OrlibRow& row : rows) {
    const Problem problem = due_at(benchmark_jobs(row.n, row.k), row.percent);
    const Solution solution = prove(problem);
    SCOPED_TRACE(::testing::Message() << row.n << ' ' << row.k << ' ' << row.percent);
    EXPECT_TRUE(solution.optimal());
    EXPECT_LE(solution.schedule.cost, row.upper_bound);
    EXPECT_EQ(solution.schedule.cost, row.optimum);
    EXPECT_THAT(solution.schedule.cost - exact::common::lower_bound(problem),
                ::testing::AllOf(::testing::Ge(0), ::testing::Le(75)));
  }
}

TEST(Exact, ProvesTieHeavyData) {
  for (const char* name :
       {"unit_rates", "alpha_is_beta", "rates_are_p", "few_types", "long_among_short"}) {
    for (const Time percent : {30, 70}) {
      EXPECT_TRUE(prove(due_at(family(name).jobs(200, 1), percent)).optimal()) << name;
    }
  }
}

// Without the split on the number of early long jobs, 30,000 nodes leave a gap of 3.6%.
TEST(Exact, ProvesLongJobsOfUnequalLength) {
  const Solution solution = prove(due_at(family("unequal_long_among_short").jobs(200, 3), 70));
  EXPECT_TRUE(solution.optimal());
  EXPECT_LT(solution.nodes, 3000);
}

TEST(Exact, AStoppedSearchKeepsAScheduleAndAValidBound) {
  const Problem problem = due_at(family("wide").jobs(300, 1), 30);
  const Cost optimum = prove(problem).schedule.cost;
  const auto expect_stop = [&](const Solution& solution, StopReason reason) {
    EXPECT_EQ(solution.stop_reason, reason);
    EXPECT_LE(solution.lower_bound, optimum);
    EXPECT_FALSE(solution.optimal());
  };
  expect_stop(prove(problem, {.seconds = 0}), StopReason::kSeconds);
  expect_stop(prove(problem, {.gap = 0.01}), StopReason::kGap);
  expect_stop(prove(problem, {.cost = 2 * optimum}), StopReason::kCost);
  for (int reports = 1; reports <= 3; ++reports) {
    const std::stop_source source;
    const auto count_down = [&, left = reports](const Progress& /*now*/) mutable {
      if (--left == 0) source.request_stop();
    };
    expect_stop(prove(problem, {}, {source.get_token(), count_down}), StopReason::kInterrupted);
  }
}

}  // namespace
}  // namespace mega::testing
