#pragma once

#include <memory>
#include <optional>

#include "breeding_timer.hpp"
#include "handles.hpp"
#include "model.hpp"

namespace mega::cuda {

/// A population that stays on the device. A generation allocates nothing, and only its Totals
/// return. The card must be the current device when it is made.
class Population final : public ga::Population {
 public:
  Population(std::shared_ptr<const Model> model, const ga::PopulationSpec& spec, const Card& card,
             std::shared_ptr<BreedingTimer> timer);

  static double bytes_each(std::size_t n);

  [[nodiscard]] std::uint32_t slice() const override;
  void breed(std::uint32_t generation, ga::Range children) override;
  void insert(std::uint32_t first, const ga::Batch& batch) override;
  ga::Statistics replace(std::uint32_t children) override;
  [[nodiscard]] ga::Batch read(ga::Group group, ga::Range range) override;
  [[nodiscard]] std::optional<double> device_seconds() const override { return timer_->seconds(); }

  [[nodiscard]] std::uint32_t most_queued() const override;
  void queue(ga::Range generations, Cost stop_cost) override;
  std::vector<ga::Statistics> collect() override;

 private:
  [[nodiscard]] Replacement replacement_of(std::uint32_t children) const;
  ga::Statistics statistics_of(const Totals& totals, std::uint64_t bred);
  /// Room for `count` rows on their way to or from the host.
  Gene* stage(std::size_t count);

  std::shared_ptr<const Model> model_;
  std::size_t n_;  ///< The length of a row.
  ga::PopulationSpec spec_;
  Card card_;
  Stream stream_;
  BreedLaunch launch_breed_;
  DeviceArray<Gene> rows_;
  DeviceArray<Timing> timings_;
  DeviceArray<ga::Member> members_;
  DeviceArray<ga::Member> children_;
  DeviceArray<ga::Member> merged_;
  DeviceArray<std::uint64_t> chunk_sums_;
  DeviceArray<std::uint32_t> spare_;
  DeviceArray<std::uint64_t> wheel_;
  DeviceArray<Totals> totals_;
  DeviceArray<GenerationQueue> queue_;
  DeviceArray<Gene> staged_rows_;
  DeviceArray<Timing> staged_timings_;
  DeviceArray<RowResult> staged_results_;
  PoolView pool_;
  std::optional<Graph> generation_;  ///< Recorded at the first queue().
  std::shared_ptr<BreedingTimer> timer_;
  std::uint32_t held_ = 0;
  std::uint64_t bred_ = 0;
  std::uint64_t mutations_seen_ = 0;
};

}  // namespace mega::cuda
