#include "solver/defaults.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <limits>

#include "mega/dated_solve.hpp"
#include "mega/errors.hpp"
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

}  // namespace

Options with_defaults(Options options, std::size_t n) {
  GaOptions& ga = options.ga;
  constexpr std::uint64_t kMostGenerations = std::numeric_limits<std::uint32_t>::max();
  const std::uint32_t population = ga.population.value_or(static_cast<std::uint32_t>(50 * n));
  ga.population = population;
  ga.generations = ga.generations.value_or(std::min<std::uint64_t>(n * n, kMostGenerations));

  for_each_option(
      options, [](const auto&... option) { require_range(option...); },
      [&](const char* name) { require_range(name, options.stop.cost); });
  require_range("ga.islands", ga.islands, {1, population});
  return options;
}

Options dated_options() { return {.ga = {.mutation_rate = 0.3}}; }

Options with_dated_defaults(Options options, std::size_t n) {
  options.ga.population = options.ga.population.value_or(static_cast<std::uint32_t>(20 * n));
  return with_defaults(options, n);
}

}  // namespace mega
