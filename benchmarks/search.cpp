// The cost that a GPU reaches in a fixed time, beside that of all the CPU's cores.
//
// Usage: bench_search [SECONDS [JOBS...]]

#include <fmt/core.h>

#include <cstdlib>
#include <optional>
#include <string>
#include <vector>

#include "backends/memetic/device.hpp"
#include "mega/errors.hpp"
#include "mega/general_solve.hpp"
#include "support/busy_machines.hpp"

namespace {

using mega::Algorithm;
using mega::Backend;

/// That fills the first card, if there is one.
std::optional<std::uint32_t> population_for(const mega::GeneralProblem& problem) try {
  return 1 +
         mega::memetic::open_device(problem, mega::search::Scales(problem), 0)->children_at_once();
} catch (const mega::UnavailableError&) {
  return std::nullopt;
}

void compare(const char* kind, const mega::GeneralProblem& problem, double seconds) {
  const auto run = [&](Algorithm algorithm, Backend backend,
                       std::optional<std::uint32_t> population) {
    return mega::solve_general(problem, {.algorithm = algorithm,
                                         .hardware = {backend},
                                         .ga = {.population = population},
                                         .stop = {.seconds = seconds}});
  };
  const mega::GeneralSolution on_cpu = run(Algorithm::kExact, Backend::kCpu, {});
  const auto beside_cpu = [&](const mega::GeneralSolution& other) {
    const auto cost = static_cast<double>(other.schedule.cost);
    return fmt::format("{} ({:+.2f}%)", other.schedule.cost,
                       100 * (cost / static_cast<double>(on_cpu.schedule.cost) - 1));
  };
  std::string with_gpu = "not run | | | not run";
  if (const std::optional<std::uint32_t> population = population_for(problem)) {
    const mega::GeneralSolution alone = run(Algorithm::kMemetic, Backend::kCuda, population);
    with_gpu = fmt::format("{} | {} | {:.0f} | {}", beside_cpu(alone), *population,
                           static_cast<double>(alone.evaluations) / alone.seconds / 1e6,
                           beside_cpu(run(Algorithm::kExact, Backend::kCuda, {})));
  }
  fmt::print("| {} | {} | {} | {} on {} | {} |\n", kind, problem.size(), problem.machines(),
             on_cpu.schedule.cost, on_cpu.platform.threads, with_gpu);
}

}  // namespace

int main(int count, char** arguments) try {
  const double seconds = count > 1 ? std::stod(arguments[1]) : 10;
  std::vector<std::size_t> sizes{200, 1000};
  if (count > 2) sizes.clear();
  for (int i = 2; i < count; ++i) sizes.push_back(std::stoul(arguments[i]));

  fmt::print(
      "\nThe cost after {} s, on generated jobs. Lower is better.\n\n"
      "| Jobs | n | Machines | `solve` on the CPU's threads | `memetic` on the GPU | Its members | "
      "Million moves a second | `solve` on both |\n|---|---|---|---|---|---|---|---|\n",
      seconds);
  for (const std::size_t n : sizes) {
    compare("due by the day", mega::testing::busy_machines(n, mega::testing::Dates::kByTheDay),
            seconds);
    compare("with set-ups", mega::testing::busy_plant(n), seconds);
  }
} catch (const std::exception& error) {
  fmt::print(stderr, "bench_search: {}\n", error.what());
  return 1;
}
