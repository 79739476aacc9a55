// Times the exact search on the 280 benchmarks, on other families of data and at scale.
//   bench_exact [benchmarks | scale | families [N [SEEDS [NAME]]]]

#include <fmt/core.h>
#include <sys/resource.h>

#include <chrono>
#include <string>
#include <vector>

#include "exact/common_due_date/solver.hpp"
#include "mega/solve.hpp"
#include "support/families.hpp"

namespace {

using mega::testing::due_at;

struct Row {
  int runs = 0;
  int proven = 0;
  double seconds = 0;
  double slowest = 0;
  double worst_gap = 0;
  double slowest_bound = 0;

  void add(const mega::Problem& problem, double limit) {
    const mega::Solution solution =
        mega::solve(problem, {.algorithm = mega::Algorithm::kExact, .stop = {.seconds = limit}});
    ++runs;
    proven += solution.optimal() ? 1 : 0;
    seconds += solution.seconds;
    slowest = std::max(slowest, solution.seconds);
    worst_gap = std::max(worst_gap, solution.gap());
    if (problem.size() > mega::kMaxGenes) return;
    const mega::Stopper clock;
    mega::exact::common::lower_bound(problem);
    slowest_bound = std::max(slowest_bound, clock.seconds());
  }

  void print(const std::string& name, std::size_t n) const {
    fmt::print("| {} | {} | {} of {} | {:.2f} | {:.3f} | {:.1e} | {:.1f} |\n", name, n, proven,
               runs, seconds, slowest, worst_gap, 1000 * slowest_bound);
    static_cast<void>(std::fflush(stdout));
  }
};

void benchmarks(const std::vector<std::size_t>& sizes, std::uint32_t sets, double limit) {
  for (const std::size_t n : sizes) {
    Row row;
    for (std::uint32_t k = 1; k <= sets; ++k) {
      for (const int h : {20, 40, 60, 80}) row.add(due_at(mega::benchmark_jobs(n, k), h), limit);
    }
    row.print("benchmark", n);
  }
}

void families(std::size_t n, int seeds, const std::string& only) {
  for (const mega::testing::Family& family : mega::testing::families()) {
    if (!only.empty() && family.name != only) continue;
    Row row;
    for (int seed = 1; seed <= seeds; ++seed) {
      for (const int h : {30, 70}) row.add(due_at(family.jobs(n, seed), h), 10);
    }
    row.print(family.name, n);
  }
}

}  // namespace

int main(int argc, char** argv) try {
  std::vector<std::string> words(argv + 1, argv + argc);
  const std::vector<std::string> defaults{"benchmarks", "1000", "3", ""};
  while (words.size() < defaults.size()) words.push_back(defaults[words.size()]);

  fmt::print("| data | n | proven | total s | slowest s | worst gap | slowest bound alone, ms |\n");
  fmt::print("|---|---|---|---|---|---|---|\n");
  if (words[0] == "families") {
    families(std::stoul(words[1]), std::stoi(words[2]), words[3]);
  } else if (words[0] == "scale") {
    benchmarks({10'000}, 3, 10);
    benchmarks({1'000'000}, 1, 60);
  } else {
    benchmarks({10, 20, 50, 100, 200, 500, 1000}, 10, 60);
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  fmt::print("\nPeak memory: {} MB\n", usage.ru_maxrss * 1024 / 1'000'000);
} catch (const std::exception& error) {
  fmt::print(stderr, "bench_exact: {}\n", error.what());
  return 1;
}
