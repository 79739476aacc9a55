#include "backends/checked_population.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "mega/errors.hpp"

namespace mega {
namespace {

std::optional<std::string> difference(const ga::Batch& got, const ga::Batch& want, std::size_t i) {
  const auto row = got.row(i);
  const auto [mine, theirs] = std::mismatch(row.begin(), row.end(), want.row(i).begin());
  if (mine != row.end()) {
    return fmt::format("job {} at position {}, where the reference has job {}", *mine + 1,
                       mine - row.begin() + 1, *theirs + 1);
  }
  if (got.starts[i] != want.starts[i]) {
    return fmt::format("start {}, where the reference has {}", got.starts[i], want.starts[i]);
  }
  if (got.costs[i] != want.costs[i]) {
    return fmt::format("cost {}, where the reference has {}", got.costs[i], want.costs[i]);
  }
  return std::nullopt;
}

}  // namespace

CheckedPopulation::CheckedPopulation(std::unique_ptr<ga::Population> checked,
                                     std::unique_ptr<ga::Population> reference, std::size_t n,
                                     const ga::PopulationSpec& spec)
    : checked_(std::move(checked)), reference_(std::move(reference)), n_(n), spec_(spec) {}

void CheckedPopulation::breed(std::uint32_t generation, ga::Range children) {
  generation_ = generation;
  checked_->breed(generation, children);
  reference_->breed(generation, children);
  compare(ga::Group::kChildren, children);
}

void CheckedPopulation::insert(std::uint32_t first, const ga::Batch& batch) {
  checked_->insert(first, batch);
  reference_->insert(first, batch);
}

ga::Statistics CheckedPopulation::replace(std::uint32_t children) {
  const ga::Statistics got = checked_->replace(children);
  const ga::Statistics want = reference_->replace(children);
  for (const ga::Range range : ga::transfer_ranges(n_, want.size)) {
    compare(ga::Group::kMembers, range);
  }
  if (got != want) {
    throw ValidationError(fmt::format("{}: the statistics differ from the reference's", place()));
  }
  return got;
}

void CheckedPopulation::compare(ga::Group group, ga::Range range) {
  const ga::Batch got = checked_->read(group, range);
  const ga::Batch want = reference_->read(group, range);
  for (std::uint32_t i = 0; i < range.count; ++i) {
    if (const auto fault = difference(got, want, i)) {
      throw ValidationError(fmt::format("{}, individual {} of the {}: {}", place(), range.first + i,
                                        group == ga::Group::kChildren ? "children" : "survivors",
                                        *fault));
    }
  }
}

std::string CheckedPopulation::place() const {
  return fmt::format("validation failed in generation {}{}", generation_,
                     spec_.ga.islands > 1 ? fmt::format(" on island {}", spec_.island) : "");
}

}  // namespace mega
