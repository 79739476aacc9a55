#pragma once

#include <memory>

#include "breeding_timer.hpp"
#include "device_problem.hpp"
#include "ga/population.hpp"

namespace mega::cuda {

/// A population that stays on the device. A generation allocates nothing and returns one Totals.
class Population final : public ga::Population {
 public:
  Population(const Problem& problem, const ga::PopulationSpec& spec, const Card& card,
             std::shared_ptr<BreedingTimer> timer);

  static double bytes_each(std::size_t n);

  [[nodiscard]] std::uint32_t slice() const override;
  void breed(std::uint32_t generation, ga::Range children) override;
  void insert(std::uint32_t first, const ga::Batch& batch) override;
  ga::Statistics replace(std::uint32_t children) override;
  [[nodiscard]] ga::Batch read(ga::Group group, ga::Range range) override;
  [[nodiscard]] std::optional<double> device_seconds() const override { return breeding_seconds_; }

 private:
  const Problem& problem_;
  ga::PopulationSpec spec_;
  DeviceProblem device_;
  DeviceArray<Gene> rows_;
  DeviceArray<Timing> timings_;
  DeviceArray<ga::Member> members_;
  DeviceArray<ga::Member> children_;
  DeviceArray<ga::Member> merged_;
  DeviceArray<std::uint64_t> chunk_sums_;
  DeviceArray<std::uint32_t> spare_;
  DeviceArray<std::uint64_t> wheel_;
  DeviceArray<Totals> totals_;
  DeviceArray<Timing> staged_timings_;
  DeviceArray<RowResult> staged_results_;
  PoolView pool_;
  std::shared_ptr<BreedingTimer> timer_;
  Event breeding_ended_;
  double breeding_seconds_ = 0;
  std::uint32_t held_ = 0;
  std::uint64_t bred_ = 0;
  std::uint64_t mutations_seen_ = 0;
};

}  // namespace mega::cuda
