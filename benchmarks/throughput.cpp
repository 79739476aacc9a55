// Evaluation and whole generations on every back end, each also as a ratio to the reference within
// the same run.

#include <benchmark/benchmark.h>
#include <fmt/core.h>
#include <hwy/targets.h>

#include <algorithm>
#include <cstring>
#include <map>
#include <string>
#include <vector>

#include "backends/backend_factory.hpp"
#include "backends/reference/evaluate.hpp"
#include "mega/evaluator.hpp"
#include "mega/general_solve.hpp"
#include "support/general_families.hpp"
#include "system/resources.hpp"

#ifdef MEGA_WITH_CUDA
#include "handles.hpp"
#endif

namespace {

using mega::Backend;
using mega::Gene;

constexpr int kDuePercent = 60;  // The slowest for the vector code: half of each row is early.
constexpr std::uint32_t kGenerations = 20;

struct Contender {
  std::string name;
  mega::Hardware hardware;
  std::int64_t target = 0;  ///< Highway's; 0 for the best.
};

mega::Problem problem_of(std::size_t n) {
  return mega::testing::due_at(mega::benchmark_jobs(n, 1), kDuePercent);
}

void count_individuals(benchmark::State& state, std::size_t each_iteration) {
  state.counters["individuals"] = benchmark::Counter(static_cast<double>(each_iteration),
                                                     benchmark::Counter::kIsIterationInvariantRate);
}

/// The definition alone: no copy to 16 bits, and no check that the row is a permutation.
void evaluate_by_reference(benchmark::State& state, std::size_t n) {
  const mega::Problem problem = problem_of(n);
  const std::size_t count = 1000;
  const std::vector<Gene> rows = mega::testing::random_rows(n, count, 1);
  mega::Schedule schedule;
  for ([[maybe_unused]] auto iteration : state) {
    for (const Gene* row = rows.data(); row != rows.data() + rows.size(); row += n) {
      schedule.sequence.assign(row, row + n);
      mega::reference::evaluate(problem, {}, schedule);
      benchmark::DoNotOptimize(schedule.cost);
    }
  }
  count_individuals(state, count);
}

void copy_rows(benchmark::State& state, std::size_t n) {
  const std::vector<Gene> rows = mega::testing::random_rows(n, 50 * n, 1);
  std::vector<Gene> copy(rows.size());
  for ([[maybe_unused]] auto iteration : state) {
    std::memcpy(copy.data(), rows.data(), rows.size() * sizeof(Gene));
    benchmark::ClobberMemory();
  }
  count_individuals(state, 50 * n);
}

/// The public evaluator on 50n random permutations, transfers to a GPU included.
void evaluate(benchmark::State& state, std::size_t n, const Contender& contender,
              mega::Rows trust) {
  hwy::SetSupportedTargetsForTest(contender.target);
  mega::Evaluator evaluator(problem_of(n), contender.hardware);
  const std::vector<Gene> rows = mega::testing::random_rows(n, 50 * n, 1);
  std::vector<Gene> sorted(rows.size());
  std::vector<mega::Cost> costs(50 * n);
  std::vector<mega::Time> starts(50 * n);
  for ([[maybe_unused]] auto iteration : state)
    evaluator.evaluate(rows, sorted, costs, starts, trust);
  count_individuals(state, 50 * n);
}

#ifdef MEGA_WITH_CUDA
/// Rows that are on the device already, timed by CUDA events.
void evaluate_kernel(benchmark::State& state, std::size_t n) {
  using mega::cuda::check;
  mega::Evaluator evaluator(problem_of(n), {Backend::kCuda});
  const std::vector<Gene> rows = mega::testing::random_rows(n, 50 * n, 1);
  const mega::cuda::Stream stream;
  const mega::cuda::DeviceArray<Gene> given(rows.size());
  const mega::cuda::DeviceArray<Gene> sorted(rows.size());
  const mega::cuda::DeviceArray<std::int64_t> results(100 * n);
  stream.upload(given.data(), rows.data(), rows.size());
  std::array<cudaEvent_t, 2> events{};
  for (cudaEvent_t& event : events) check(cudaEventCreateWithFlags(&event, 0), "making an event");
  for ([[maybe_unused]] auto iteration : state) {
    check(cudaEventRecord(events[0], stream.get()), "recording an event");
    evaluator.evaluate_on_device({given.data(), rows.size()}, std::span(sorted.data(), rows.size()),
                                 {results.data(), 50 * n}, {results.data() + 50 * n, 50 * n},
                                 stream.get(), mega::Rows::kTrusted);
    check(cudaEventRecord(events[1], stream.get()), "recording an event");
    stream.wait();
    float milliseconds = 0;
    check(cudaEventElapsedTime(&milliseconds, events[0], events[1]), "reading an event's time");
    state.SetIterationTime(milliseconds / 1000);
  }
  for (cudaEvent_t event : events) cudaEventDestroy(event);
  count_individuals(state, 50 * n);
}
#endif

/// The first generations of a run, which are its slowest: most children are new, and survive.
void time_generations(benchmark::State& state, const mega::BackendFactory& backend,
                      const mega::ga::PopulationSpec& spec) {
  const std::uint32_t size = spec.size;
  for ([[maybe_unused]] auto iteration : state) {
    const auto population = backend.population(spec);
    const auto step = [&](std::uint32_t number) {
      population->breed(number, {0, size});
      benchmark::DoNotOptimize(population->replace(size));
    };
    step(0);
    step(1);  // Touches the other half of the pool for the first time.
    const auto began = std::chrono::steady_clock::now();
    for (std::uint32_t number = 2, end = 2 + kGenerations; number < end;) {
      const std::uint32_t queued = std::min(population->most_queued(), end - number);
      if (queued == 0) {
        step(number++);
      } else {  // As a run on a GPU does.
        population->queue({number, queued}, -1);
        number += static_cast<std::uint32_t>(population->collect().size());
      }
    }
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - began;
    state.SetIterationTime(took.count());
  }
  count_individuals(state, std::size_t{size} * kGenerations);
}

void generation(benchmark::State& state, std::size_t n, const Contender& contender) {
  hwy::SetSupportedTargetsForTest(contender.target);
  const mega::Problem problem = problem_of(n);
  time_generations(state, *mega::open_backend(problem, contender.hardware),
                   {.size = static_cast<std::uint32_t>(50 * n)});
}

void general_generation(benchmark::State& state, std::size_t n, std::uint32_t machines,
                        const Contender& contender) {
  const mega::GeneralProblem problem =
      mega::testing::GeneralFamily{.n = n, .machines = machines, .least_rate = 1}.problem(1);
  time_generations(state, *mega::open_backend(problem, contender.hardware),
                   {.size = static_cast<std::uint32_t>(20 * n), .ga = mega::general_options().ga});
}

/// The same with rates too high for 32-bit lanes, which leaves the portable timing; and for a
/// plant.
void scalar_generation(benchmark::State& state, std::size_t n, bool is_plant) {
  std::vector<mega::GeneralJob> jobs =
      mega::testing::GeneralFamily{.n = n, .machines = 4, .least_rate = 1}.problem(1).jobs();
  for (mega::GeneralJob& job : jobs) job = {job.p, job.alpha << 20, job.beta << 20, job.due};
  const mega::GeneralProblem problem =
      is_plant ? mega::generate_general_problem({.n = n,
                                                 .machines = 4,
                                                 .machines_differ = true,
                                                 .families = 8,
                                                 .latest_ends = true},
                                                1)
               : mega::GeneralProblem(jobs, 4);
  time_generations(state, *mega::open_cpu(problem, 1),
                   {.size = static_cast<std::uint32_t>(20 * n), .ga = mega::general_options().ga});
}

/// The mean over a run, in which rows become orderly and their evaluation quicker.
void general_run(benchmark::State& state, std::size_t n, std::uint32_t machines) {
  const mega::GeneralProblem problem =
      mega::testing::GeneralFamily{.n = n, .machines = machines, .least_rate = 1}.problem(1);
  mega::Options options = mega::general_options();
  options.hardware = {Backend::kCpu, 1};
  options.ga.generations = 500;
  std::size_t children = 0;
  for ([[maybe_unused]] auto iteration : state)
    children = mega::solve_general(problem, options).evaluations;
  count_individuals(state, children);
}

/// The first card's peak, from its memory clock and bus width; 0 without one.
double card_bytes_a_second() {
#ifdef MEGA_WITH_CUDA
  if (mega::cuda_device_count() == 0) return 0;
  int kilohertz = 0;
  int bits = 0;
  mega::cuda::check(cudaDeviceGetAttribute(&kilohertz, cudaDevAttrMemoryClockRate, 0),
                    "reading the memory clock");
  mega::cuda::check(cudaDeviceGetAttribute(&bits, cudaDevAttrGlobalMemoryBusWidth, 0),
                    "reading the bus width");
  return 2 * 1e3 * kilohertz * bits / 8;  // Two transfers a clock.
#else
  return 0;
#endif
}

std::vector<Contender> contenders() {
  std::vector<Contender> all{{"cpu", {Backend::kCpu, 1}}};
  if (const unsigned threads = mega::resolve_threads(0); threads > 1) {
    all.push_back({fmt::format("cpu_{}_threads", threads), {Backend::kCpu, threads}});
  }
#if HWY_ARCH_X86
  if ((hwy::SupportedTargets() & HWY_AVX3) != 0)
    all.push_back({"cpu_avx2", {Backend::kCpu, 1}, HWY_AVX2});
#endif
  if (mega::cuda_device_count() > 0) all.push_back({"cuda", {Backend::kCuda}});
  return all;
}

/// Collects the rates, and ends with a Markdown table of their medians.
class RatioReporter final : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& /*context*/) override { return true; }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      rates_[run.run_name.function_name].push_back(run.counters.at("individuals").value);
    }
  }

  void Finalize() override {
    fmt::print(
        "| benchmark | ns an individual | times the reference | times one cpu thread | GB/s of "
        "rows |\n");
    fmt::print("|---|---|---|---|---|\n");
    const double card = card_bytes_a_second();
    for (const auto& [name, rates] : rates_) {
      const std::string size = name.substr(0, name.find('/'));
      const double rate = median(rates);
      const auto times = [&](const std::string& other) {
        const auto found = rates_.find(other);
        return found == rates_.end() ? "" : fmt::format("{:.2f}", rate / median(found->second));
      };
      // A row is read once and written once, at two bytes a job.
      const double bytes = 2 * sizeof(Gene) * std::stod(size.substr(2));
      const std::string share =
          name.ends_with("/cuda_kernel_alone") && card > 0
              ? fmt::format(" ({:.1f}% of the card's bandwidth)", 100 * rate * bytes / card)
              : "";
      fmt::print("| {} | {:.0f} | {} | {} | {:.1f}{} |\n", name, 1e9 / rate,
                 times(size + "/evaluate/reference"),
                 times(name.substr(0, name.rfind('/')) + "/cpu"), rate * bytes / 1e9, share);
    }
  }

 private:
  static double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
  }

  std::map<std::string, std::vector<double>> rates_;
};

}  // namespace

int main(int argc, char** argv) try {
  // Interleaved repetitions let a machine's drift hit every contender alike.
  std::string repeat = "--benchmark_repetitions=7";
  std::string interleave = "--benchmark_enable_random_interleaving=true";
  std::string time = "--benchmark_min_time=0.2";
  std::vector<char*> arguments{argv[0], repeat.data(), interleave.data(), time.data()};
  arguments.insert(arguments.end(), argv + 1, argv + argc);
  argc = static_cast<int>(arguments.size());
  benchmark::Initialize(&argc, arguments.data());

  for (const std::size_t n : {10, 20, 200, 1000}) {
    const auto named = [n](const std::string& what) { return fmt::format("n={}/{}", n, what); };
    benchmark::RegisterBenchmark(named("evaluate/reference").c_str(), evaluate_by_reference, n)
        ->UseRealTime();
    benchmark::RegisterBenchmark(named("copy").c_str(), copy_rows, n)->UseRealTime();
#ifdef MEGA_WITH_CUDA
    if (mega::cuda_device_count() > 0) {
      benchmark::RegisterBenchmark(named("evaluate/cuda_kernel_alone").c_str(), evaluate_kernel, n)
          ->UseManualTime();
    }
#endif
    for (const Contender& one : contenders()) {
      benchmark::RegisterBenchmark(named("evaluate/" + one.name).c_str(), evaluate, n, one,
                                   mega::Rows::kTrusted)
          ->UseRealTime();
      benchmark::RegisterBenchmark(named("check_and_evaluate/" + one.name).c_str(), evaluate, n,
                                   one, mega::Rows::kChecked)
          ->UseRealTime();
      benchmark::RegisterBenchmark(named("generation/" + one.name).c_str(), generation, n, one)
          ->UseManualTime();
      if (n != 200 || one.target != 0) continue;
      for (const std::uint32_t machines : {1, 4}) {
        benchmark::RegisterBenchmark(
            named(fmt::format("general_generation_m={}/{}", machines, one.name)).c_str(),
            general_generation, n, machines, one)
            ->UseManualTime();
      }
    }
  }
  benchmark::RegisterBenchmark("n=200/general_generation_m=4_without_lanes/cpu", scalar_generation,
                               200, false)
      ->UseManualTime();
  benchmark::RegisterBenchmark("n=200/general_generation_m=4_plant/cpu", scalar_generation, 200,
                               true)
      ->UseManualTime();
  for (const std::uint32_t machines : {1, 4}) {
    benchmark::RegisterBenchmark(fmt::format("n=200/general_run_m={}/cpu", machines).c_str(),
                                 general_run, 200, machines)
        ->UseRealTime()
        ->Repetitions(1);
  }
  const mega::Platform cpu = mega::Evaluator(problem_of(1), {Backend::kCpu}).platform();
  fmt::print("cpu: {}, {} threads\n\n", cpu.device, cpu.threads);
  RatioReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
} catch (const std::exception& error) {
  fmt::print(stderr, "bench_throughput: {}\n", error.what());
  return 1;
}
