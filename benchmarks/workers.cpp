// What several workers on one problem gain, against one worker with more moves.
//
// Usage: bench_workers FILE SEED MILLION_MOVES WORKERS [MEMBERS]
//
// It runs one cooling of solve's search on a job file, in which each worker makes that many moves.
// Without MEMBERS, the workers are dealt as solve would deal them. It prints one line of JSON, and
// tools/worker_benchmark.py makes tables of those.
//
// The workers take turns on one thread, which changes no result. Each task is timed, so the program
// can also estimate the time on one core for each worker: the serial parts, plus the longest task
// of each loop. That model knows nothing of waking threads or of shared caches.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <stdexcept>
#include <string>

#include "io/config/load.hpp"
#include "search/memetic/anytime_search.hpp"
#include "search/memetic/dispatching.hpp"

namespace {

namespace search = mega::search;

double processor_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

/// A clock on which the tasks of a loop, and of any loops within them, run side by side.
class ParallelClock {
 public:
  explicit ParallelClock(unsigned cores) : cores_(cores) {}

  [[nodiscard]] double seconds() const { return processor_seconds() - saved_; }

  void for_each(std::size_t count, const std::function<void(std::size_t)>& task) {
    double sum = 0;
    double longest = 0;
    for (std::size_t k = 0; k < count; ++k) {
      const double began = seconds();
      task(k);
      const double took = seconds() - began;
      sum += took;
      longest = std::max(longest, took);
    }
    saved_ += sum - std::max(longest, sum / cores_);
  }

 private:
  unsigned cores_;
  double saved_ = 0;
};

mega::GeneralProblem read_problem(const std::string& file) {
  mega::Settings settings;
  settings.override("instance.file", mega::Json(file));
  const mega::LoadedRun run(mega::read_config(settings));
  return run.instance.visit([](const auto& problem) { return mega::GeneralProblem(problem); });
}

}  // namespace

int main(int count, char** arguments) try {
  if (count < 5) throw std::invalid_argument("give FILE SEED MILLION_MOVES WORKERS [MEMBERS]");
  const mega::GeneralProblem problem = read_problem(arguments[1]);
  const std::uint64_t seed = std::stoull(arguments[2]);
  const auto workers = static_cast<unsigned>(std::stoul(arguments[4]));
  const search::Breeder breeder(problem, search::make_local_search(problem));
  const search::Scheme& scheme = breeder.scheme();
  const double steps = 1e6 * std::stod(arguments[3]) * workers / scheme.moves_per_child();
  search::Allocation allocation = search::allocate(scheme, steps, workers);
  if (count > 5) allocation.members = static_cast<unsigned>(std::stoul(arguments[5]));
  allocation.workers = std::max(allocation.members, workers);
  const auto generations = static_cast<std::uint32_t>(std::lround(steps / allocation.steps()));

  // As in solve, a short cooling comes first, since the temperatures follow from the best cost.
  search::AnytimeSearch anytime(breeder, seed,
                                search::construct(problem, scheme.scales(), seed, 0));
  anytime.cool(search::Cooling::span_at(0).length, {}, mega::in_turn);

  ParallelClock clock(workers);
  const double began = processor_seconds();
  anytime.cool(generations, allocation,
               [&](std::size_t tasks, const auto& task) { clock.for_each(tasks, task); });
  fmt::print(R"({{"cost": {}, "members": {}, "moves": {}, "seconds": {:.3f}, )"
             R"("modelled_seconds": {:.3f}}})"
             "\n",
             anytime.best().score, allocation.members,
             std::uint64_t{generations} * allocation.steps() * scheme.moves_per_child(),
             processor_seconds() - began, clock.seconds() - began);
} catch (const std::exception& error) {
  fmt::print(stderr, "bench_workers: {}\n", error.what());
  return 1;
}
