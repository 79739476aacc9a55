// What the kernels do in the PTX simulator, for each individual. Counts, not timings.
//
// Usage: bench_kernel_counts [common | general | memetic]

#include <cxxabi.h>
#include <fmt/core.h>

#include <cstdlib>
#include <memory>
#include <string>
#include <vector>

#include "backends/backend_factory.hpp"
#include "backends/memetic/factory.hpp"
#include "mega/evaluator.hpp"
#include "mega/general_solve.hpp"
#include "ptx_sim/device.hpp"
#include "support/busy_machines.hpp"
#include "support/general_families.hpp"

namespace {

/// Enough for the smallest teams to fill the simulator's one multiprocessor several times over.
std::uint32_t large_batch(std::size_t n) {
  return static_cast<std::uint32_t>(std::clamp<std::size_t>(500'000 / n, 16, 1000));
}

mega::Problem problem_of(std::size_t n) {
  return mega::testing::due_at(mega::benchmark_jobs(n, 1), 60);
}

std::string short_name(const std::string& mangled) {
  const std::unique_ptr<char, decltype(&std::free)> full(
      abi::__cxa_demangle(mangled.c_str(), nullptr, nullptr, nullptr), std::free);
  std::string name = full.get();
  name.erase(name.find_first_of("<("));
  return name.substr(name.rfind(':') + 1);
}

void count_evaluation(ptx_sim::Device& device) {
  fmt::print(
      "| evaluation, n | warp instructions | sectors | to read and write a row | ratio | shared "
      "wavefronts | of them conflicts |\n|---|---|---|---|---|---|---|\n");
  for (const std::size_t n : {10, 50, 200, 1000, 1025, 3000, 5000, 10'000, 30'000}) {
    const std::uint32_t count = large_batch(n);
    std::vector<mega::Gene> rows = mega::testing::random_rows(n, count, 1);
    std::vector<mega::Cost> costs(count);
    std::vector<mega::Time> starts(count);
    device.counts.clear();
    mega::Evaluator(problem_of(n), {mega::Backend::kCuda}).evaluate(rows, rows, costs, starts);
    const ptx_sim::Counts& counts = device.counts.begin()->second;
    const std::size_t needed = 2 * ((n * sizeof(mega::Gene) + 31) / 32);
    const double sectors = static_cast<double>(counts.global_sectors) / count;
    fmt::print("| {} | {} | {:.1f} | {} | {:.2f} | {} | {} |\n", n,
               counts.warp_instructions / count, sectors, needed,
               sectors / static_cast<double>(needed), counts.shared_wavefronts / count,
               counts.bank_conflicts / count);
  }
}

void count_generation(ptx_sim::Device& device, std::size_t n, std::uint32_t size, bool with_first) {
  const mega::Problem problem = problem_of(n);
  const auto population = mega::open_cuda(problem, 0)->population({.size = size});
  const auto print = [&](const std::string& only) {
    for (const auto& [mangled, counts] : device.counts) {
      if (!only.empty() && short_name(mangled) != only) continue;
      fmt::print("| {} | {} | {} | {} | {:.1f} | {:.1f} | {:.1f} | {:.1f} |\n", n, size,
                 short_name(mangled), counts.launches,
                 static_cast<double>(counts.warp_instructions) / size,
                 static_cast<double>(counts.global_sectors) / size,
                 static_cast<double>(counts.shared_wavefronts) / size,
                 static_cast<double>(counts.bank_conflicts) / size);
    }
  };
  for (std::uint32_t generation = 0; generation < 2; ++generation) {
    device.counts.clear();
    device.traffic = {};
    population->breed(generation, {0, size});
    population->replace(size);
    if (generation == 0 && with_first) print("random_children");
  }
  print("");
  const ptx_sim::Traffic& traffic = device.traffic;
  fmt::print("| {} | {} | *a generation: {} wait, {} bytes back, {} allocations* | {} | | | | |\n",
             n, size, traffic.synchronisations, traffic.bytes_to_host, traffic.allocations,
             traffic.launches);
}

/// The kernel that breeds and evaluates, in the generation after the first.
void count_general_breeding(ptx_sim::Device& device, const char* kind,
                            const mega::GeneralProblem& problem) {
  constexpr std::uint32_t kSize = 128;
  const auto population =
      mega::open_cuda(problem, 0)->population({.size = kSize, .ga = mega::general_options().ga});
  for (std::uint32_t generation = 0; generation < 2; ++generation) {
    device.counts.clear();
    population->breed(generation, {0, kSize});
    population->replace(kSize);
  }
  for (const auto& [mangled, counts] : device.counts) {
    if (short_name(mangled) != "breed_general_children") continue;
    fmt::print("| {} | {} | {} | {} | {} |\n", kind, problem.size(), problem.machines(),
               counts.warp_instructions / kSize, counts.global_sectors / kSize);
  }
}

void count_common_due_date(ptx_sim::Device& device) {
  count_evaluation(device);
  fmt::print(
      "\n| n | population | kernel | launches | warp instructions | sectors | shared wavefronts | "
      "of them conflicts "
      "|\n|---|---|---|---|---|---|---|---|\n");
  count_generation(device, 10, 500, true);
  count_generation(device, 200, 10'000, true);
  count_generation(device, 1000, 1000, true);
  count_generation(device, 10, 50'000, false);
}

void count_general_rows(ptx_sim::Device& device) {
  using mega::testing::GeneralFamily;
  fmt::print(
      "\n| jobs | n | machines | warp instructions a child | sectors |\n|---|---|---|---|---|\n");
  for (const std::uint32_t machines : {1, 4}) {
    for (const std::size_t n : {50, 200, 1000})
      count_general_breeding(device, "due dates",
                             GeneralFamily{n, machines, false, false, 100, 1}.problem(1));
    count_general_breeding(device, "windows and releases",
                           GeneralFamily{200, machines, true, true, 100, 1}.problem(1));
    count_general_breeding(
        device, "plant", mega::generate_general_problem({200, machines, true, true, true, 12}, 1));
  }
}

/// The CPU runs the second cooling, and the device makes one child of evenly spaced generations
/// again.
void count_moves(ptx_sim::Device& device, const char* kind, const mega::GeneralProblem& problem) {
  constexpr std::uint32_t kSize = 3;
  const mega::search::Cooling::Span cooling = mega::search::Cooling::span_at(20);
  const std::uint32_t every = problem.size() <= 200 ? 4 : 10;
  const mega::memetic::Course course{kSize, 1, [](std::uint32_t generation) {
                                       return mega::search::Cooling().advance(generation - 1, 1);
                                     }};
  const auto on_cpu =
      mega::memetic::open(problem, {mega::Backend::kCpu, 1}, course)->population({.size = kSize});
  const auto gpu = mega::memetic::open(problem, {mega::Backend::kCuda, 1}, course);
  device.counts.clear();
  double moves = 0;
  for (std::uint32_t generation = 0; generation <= cooling.first + cooling.length; ++generation) {
    if (generation > cooling.first && generation % every == every / 2) {
      const auto on_gpu = gpu->population({.size = kSize});
      on_gpu->insert(0, on_cpu->read(mega::ga::Group::kMembers, {0, kSize}));
      on_gpu->replace(kSize);
      on_gpu->breed(generation, {1, 1});
      moves += mega::search::Scheme(problem).moves_per_child();
    }
    on_cpu->breed(generation, {0, kSize});
    on_cpu->replace(kSize);
  }
  const auto each = [&](const std::string& kernel) {
    double instructions = 0;
    for (const auto& [mangled, counts] : device.counts) {
      if (short_name(mangled).starts_with(kernel))
        instructions += static_cast<double>(counts.warp_instructions);
    }
    return instructions / moves;
  };
  fmt::print("| {} | {} | {} | {:.0f} | {:.0f} |\n", kind, problem.size(), problem.machines(),
             each("anneal"), each(""));
}

void count_memetic_search(ptx_sim::Device& device) {
  using mega::testing::Dates;
  fmt::print(
      "\n| jobs | n | machines | warp instructions a move | with the rest of the child "
      "|\n|---|---|---|---|---|\n");
  for (const std::size_t n : {200, 1000}) {
    count_moves(device, "due by the minute", mega::testing::busy_machines(n, Dates::kByTheMinute));
    count_moves(device, "due by the day", mega::testing::busy_machines(n, Dates::kByTheDay));
    count_moves(device, "with set-ups", mega::testing::busy_plant(n));
  }
}

}  // namespace

int main(int count, char** arguments) try {
  ptx_sim::Device& device = ptx_sim::runtime_device();
  device.multiprocessors = 1;
  const auto wanted = [&](std::string_view part) { return count < 2 || part == arguments[1]; };
  if (wanted("common")) count_common_due_date(device);
  if (wanted("general")) count_general_rows(device);
  if (wanted("memetic")) count_memetic_search(device);
} catch (const std::exception& error) {
  fmt::print(stderr, "bench_kernel_counts: {}\n", error.what());
  return 1;
}
