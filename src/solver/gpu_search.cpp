#include "solver/gpu_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <limits>
#include <mutex>

#include "backends/memetic/device.hpp"
#include "backends/memetic/population.hpp"
#include "mega/errors.hpp"
#include "search/memetic/individual.hpp"
#include "solver/memetic_stages.hpp"

namespace mega {
namespace {

using exact::general::Incumbent;

constexpr std::string_view kFault = "the GPU failed";

/// Opening a card takes some tenths of a second, which a quick proof should not have to wait for.
bool outlasts_a_quick_proof(const Incumbent& incumbent, const std::stop_token& stop) {
  constexpr std::chrono::milliseconds kPause(250);
  std::mutex mutex;
  std::unique_lock lock(mutex);
  do {
    std::condition_variable_any().wait_for(lock, stop, kPause, [] { return false; });
  } while (!stop.stop_requested() && incumbent.cost() == kCostLimit);
  return !stop.stop_requested();
}

/// Returns the population's best score.
Cost take_from(const Incumbent& incumbent, const GeneralProblem& problem, std::uint32_t copies,
               ga::Population& population) {
  const std::vector<JobIndex> row = row_of(problem, incumbent.best().sequences);
  ga::Batch batch(row.size(), copies);
  for (std::uint32_t i = 0; i < copies; ++i) std::ranges::copy(row, batch.row(i).begin());
  population.insert(0, batch);
  return population.replace(copies).best;
}

void give_to(Incumbent& incumbent, const GeneralProblem& problem, ga::Population& population) {
  const ga::Batch batch = population.read(ga::Group::kMembers, {0, 1});
  const search::Individual best(problem, split_row(problem, batch.row(0)));
  for (std::uint32_t machine = 0; machine < problem.machines(); ++machine) {
    for (const JobIndex job : best.sequences[machine]) {
      if (!problem.allows(machine, job)) throw ValidationError("it put a job on a barred machine");
    }
  }
  if (best.score != batch.costs[0]) throw ValidationError("it gave a schedule a wrong cost");
  incumbent.offer(best.sequences, best.score);
}

void search_on(const memetic::Device& device, const GeneralProblem& problem, std::uint64_t seed,
               const Stopper& stopper, Incumbent& incumbent, const Limits& limits) {
  const ga::PopulationSpec spec{.size = 1 + device.children_at_once(), .seed = seed};
  MemeticStages stages(stopper, std::numeric_limits<std::uint32_t>::max());
  memetic::Population population(problem, device.pool(spec.size, 1, limits), std::cref(stages),
                                 spec, in_turn);
  Cost best = take_from(incumbent, problem, spec.size, population);
  for (std::uint32_t generation = 1; !limits.must_stop(); ++generation) {
    stages.plan_after(generation - 1);
    if (stages(generation).from == 0 && incumbent.cost() < best)
      take_from(incumbent, problem, 1, population);
    population.breed(generation, {0, spec.size});
    best = population.replace(spec.size).best;
    if (best < incumbent.cost()) give_to(incumbent, problem, population);
  }
}

}  // namespace

bool GpuSearch::is_wanted() const {
  const Backend backend = options_.hardware.backend;
  return (backend == Backend::kAuto || backend == Backend::kCuda) &&
         problem_.row_length() <= kMaxGenes;
}

void GpuSearch::run(Incumbent& incumbent, const std::stop_token& stop) {
  if (!outlasts_a_quick_proof(incumbent, stop)) return;
  try {
    const auto device =
        memetic::open_device(problem_, search::Scales(problem_), options_.hardware.device);
    gpu_ = device->name();
    search_on(*device, problem_, options_.seed, stopper_, incumbent,
              {[&] { return stop.stop_requested() || stopper_.cut_short().has_value(); }});
  } catch (const Stopped&) {
    return;
  } catch (const std::exception& error) {
    if (!gpu_.empty()) {
      note_ = fmt::format("{} after {:.1f} s, and the CPU went on alone: {}", kFault,
                          stopper_.seconds(), error.what());
    } else if (options_.hardware.backend == Backend::kCuda) {
      note_ = error.what();
    }
  }
}

void GpuSearch::describe(Platform& platform) const {
  platform.note = note_;
  if (!gpu_.empty() && note_.empty()) platform.device += " and " + gpu_;
}

bool has_gpu_fault(const Platform& platform) { return platform.note.starts_with(kFault); }

}  // namespace mega
