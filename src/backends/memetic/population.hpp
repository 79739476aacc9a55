#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "backends/cpu/thread_pool.hpp"
#include "ga/population.hpp"
#include "search/memetic/breeder.hpp"

namespace mega::memetic {

/// The stage of a generation, from 1 on.
using Stages = std::function<search::Stage(std::uint32_t generation)>;

/// One island of the memetic search, on the host. Its first member is the best schedule so far, and
/// has no child but itself. A migrant takes the worst place.
class Population final : public ga::Population {
 public:
  Population(std::shared_ptr<const search::Breeder> breeder, Stages stages,
             const ga::PopulationSpec& spec, unsigned threads, std::uint32_t slice);

  [[nodiscard]] std::uint32_t slice() const override { return slice_; }
  void breed(std::uint32_t generation, ga::Range children) override;
  void insert(std::uint32_t first, const ga::Batch& batch) override;
  ga::Statistics replace(std::uint32_t children) override;
  [[nodiscard]] ga::Batch read(ga::Group group, ga::Range range) override;

 private:
  std::shared_ptr<const search::Breeder> breeder_;
  Stages stages_;
  ga::PopulationSpec spec_;
  cpu::ThreadPool threads_;
  std::uint32_t slice_;
  std::vector<search::Individual> members_;
  std::vector<search::Individual> children_;
  search::Stage stage_;      ///< The children's.
  std::uint64_t moves_ = 0;  ///< Since the last replacement.
};

}  // namespace mega::memetic
