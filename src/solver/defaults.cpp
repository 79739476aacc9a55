#include "solver/defaults.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <limits>

#include "mega/errors.hpp"
#include "mega/general_solve.hpp"
#include "search/memetic/scheme.hpp"
#include "solver/option_ranges.hpp"

namespace mega {
namespace {

template <class T>
void require_range(const char* name, const T& value, const OptionRange& range = {}) {
  if constexpr (requires { value.has_value(); }) {
    if (value) require_range(name, *value, range);
  } else if constexpr (std::is_arithmetic_v<T>) {
    const auto number = static_cast<double>(value);
    if (number >= range.least && number <= range.most) return;
    throw InputError(
        range.has_most()
            ? fmt::format("{} must be from {} to {}, not {}", name, range.least, range.most, value)
            : fmt::format("{} must be {} or more, not {}", name, range.least, value));
  }
}

constexpr std::uint64_t kMostGenerations = std::numeric_limits<std::uint32_t>::max();

/// For some seconds on one thread. The generations end with a cooling.
void fill_for_memetic(Options& options, std::size_t n, bool recombined) {
  GaOptions& ga = options.ga;
  const auto breeding =
      static_cast<std::uint32_t>(recombined ? 16 : std::clamp<std::size_t>(400 / n, 2, 8));
  ga.population = ga.population.value_or((1 + breeding) * std::min(ga.islands, kMaxIslands));
  const std::uint64_t usual = n <= 20 ? 100 : recombined ? 420 : 1700;
  ga.generations = ga.generations.value_or(options.stop.seconds ? kMostGenerations : usual);
  if (*ga.population / 2 < ga.islands) {
    throw InputError(
        fmt::format("ga.population must be at least {} for the algorithm \"memetic\", not {}: each "
                    "island keeps its best schedule beside those that breed",
                    std::uint64_t{2} * ga.islands, *ga.population));
  }
}

Options filled_and_checked(Options options, std::size_t n) {
  GaOptions& ga = options.ga;
  const std::uint32_t population = ga.population.value_or(static_cast<std::uint32_t>(50 * n));
  ga.population = population;
  ga.generations = ga.generations.value_or(std::min<std::uint64_t>(n * n, kMostGenerations));

  for_each_option(
      options, [](const auto&... option) { require_range(option...); },
      [&](const char* name) { require_range(name, options.stop.cost); });
  require_range("ga.islands", ga.islands, {1, static_cast<double>(population)});
  return options;
}

}  // namespace

Options with_defaults(Options options, std::size_t n) {
  if (options.algorithm == Algorithm::kMemetic) fill_for_memetic(options, n, false);
  return filled_and_checked(options, n);
}

Options general_options() { return {.ga = {.mutation_rate = 0.3}}; }
Options dated_options() { return general_options(); }

Options with_general_defaults(Options options, const GeneralProblem& problem) {
  const std::size_t n = problem.size();
  if (options.algorithm == Algorithm::kMemetic)
    fill_for_memetic(options, n, search::is_recombined(problem));
  options.ga.population = options.ga.population.value_or(static_cast<std::uint32_t>(20 * n));
  return filled_and_checked(options, n);
}

}  // namespace mega
