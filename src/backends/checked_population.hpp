#pragma once

#include <memory>
#include <string>

#include "ga/population.hpp"

namespace mega {

/// Runs the reference in step with a back end, and throws ValidationError at the first child,
/// survivor or statistic that differs. The back end needs PopulationSpec::readable_children.
class CheckedPopulation final : public ga::Population {
 public:
  /// `n` is the length of a row.
  CheckedPopulation(std::unique_ptr<ga::Population> checked,
                    std::unique_ptr<ga::Population> reference, std::size_t n,
                    const ga::PopulationSpec& spec);

  [[nodiscard]] std::uint32_t slice() const override { return reference_->slice(); }
  void breed(std::uint32_t generation, ga::Range children) override;
  void insert(std::uint32_t first, const ga::Batch& batch) override;
  ga::Statistics replace(std::uint32_t children) override;
  [[nodiscard]] ga::Batch read(ga::Group group, ga::Range range) override {
    return checked_->read(group, range);
  }
  [[nodiscard]] std::optional<double> device_seconds() const override {
    return checked_->device_seconds();
  }

 private:
  void compare(ga::Group group, ga::Range range);
  [[nodiscard]] std::string place() const;

  std::unique_ptr<ga::Population> checked_;
  std::unique_ptr<ga::Population> reference_;
  std::size_t n_;
  ga::PopulationSpec spec_;
  std::uint32_t generation_ = 0;
};

}  // namespace mega
