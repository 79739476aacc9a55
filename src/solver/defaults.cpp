#include "solver/defaults.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <limits>

#include "mega/errors.hpp"

namespace mega {
namespace {

template <class T>
void require_range(const char* name, T value, T least, T most = std::numeric_limits<T>::max()) {
  if (value >= least && value <= most) return;
  const bool open = most == std::numeric_limits<T>::max();
  throw InputError(open
                       ? fmt::format("{} must be {} or more, not {}", name, least, value)
                       : fmt::format("{} must be from {} to {}, not {}", name, least, most, value));
}

}  // namespace

Options with_defaults(Options options, std::size_t n) {
  GaOptions& ga = options.ga;
  constexpr std::uint64_t kMostGenerations = std::numeric_limits<std::uint32_t>::max();
  const std::uint32_t population = ga.population.value_or(static_cast<std::uint32_t>(50 * n));
  ga.population = population;
  ga.generations = ga.generations.value_or(std::min<std::uint64_t>(n * n, kMostGenerations));

  require_range("ga.population", population, 1U, kMaxPopulation);
  require_range("ga.crossover_rate", ga.crossover_rate, 0.0, 1.0);
  require_range("ga.mutation_rate", ga.mutation_rate, 0.0, 1.0);
  require_range("ga.islands", ga.islands, 1U, std::min(kMaxIslands, population));
  require_range("ga.migration_interval", ga.migration_interval, 1U);
  require_range("device", options.hardware.device, 0);
  require_range("stop.seconds", options.stop.seconds.value_or(0), 0.0);
  require_range("stop.stall_generations", options.stop.stall_generations.value_or(1), 1U);
  require_range("stop.cost", options.stop.cost.value_or(0), Cost{0});
  require_range("stop.gap", options.stop.gap.value_or(0), 0.0);
  return options;
}

}  // namespace mega
