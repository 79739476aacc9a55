#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "mega/options.hpp"
#include "mega/problem.hpp"

namespace mega::ga {

/// Consecutive individuals.
struct Range {
  std::uint32_t first = 0;
  std::uint32_t count = 0;

  [[nodiscard]] constexpr std::uint32_t end() const { return first + count; }
};

/// Evaluated individuals in host memory, the same for every back end.
struct Batch {
  Batch() = default;
  Batch(std::size_t jobs, std::size_t size)
      : n(jobs), genes(jobs * size), starts(size), costs(size) {}

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(costs.size()); }
  [[nodiscard]] std::span<Gene> row(std::size_t i) { return {&genes[i * n], n}; }
  [[nodiscard]] std::span<const Gene> row(std::size_t i) const { return {&genes[i * n], n}; }
  bool operator==(const Batch&) const = default;

  std::size_t n = 0;
  std::vector<Gene> genes;
  std::vector<Time> starts;
  std::vector<Cost> costs;
};

/// How many jobs of individual `i` end by the due date.
inline std::uint32_t early_count(const Problem& problem, const Batch& batch, std::size_t i) {
  std::uint32_t early = 0;
  Time time = batch.starts[i];
  for (const Gene job : batch.row(i)) {
    time += problem.jobs()[job].p;
    if (time > problem.due_date()) break;
    ++early;
  }
  return early;
}

/// Splits `size` individuals into ranges of a few megabytes, the same way on every machine.
inline std::vector<Range> transfer_ranges(std::size_t n, std::uint32_t size) {
  const auto step = static_cast<std::uint32_t>((std::size_t{1} << 20) / (n + 8));
  std::vector<Range> ranges;
  for (std::uint32_t first = 0; first < size; first += step) {
    ranges.push_back({first, size - first < step ? size - first : step});
  }
  return ranges;
}

}  // namespace mega::ga
