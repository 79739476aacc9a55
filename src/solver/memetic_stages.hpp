#pragma once

#include <cstdint>
#include <optional>

#include "model/stopper.hpp"
#include "search/memetic/cooling.hpp"

namespace mega {

/// Each generation's stage in a memetic run. It follows from the generation's number alone, unless
/// the time limit is about to end the run.
class MemeticStages {
 public:
  MemeticStages(const Stopper& stopper, std::uint32_t generations)
      : stopper_(stopper), generations_(generations) {}

  void plan_after(std::uint32_t generation) {
    const double now = stopper_.seconds();
    if (const std::optional<double> limit = stopper_.time_limit(); limit && planned_ > 0)
      cooling_.pace(generation, *limit - now, now - planned_at_, generations_);
    stage_ = cooling_.advance(generation, 1);
    planned_ = generation + 1;
    planned_at_ = now;
  }

  /// The first generation after a checkpoint has not been planned.
  search::Stage operator()(std::uint32_t generation) const {
    return generation == planned_ ? stage_ : search::Cooling().advance(generation - 1, 1);
  }

 private:
  const Stopper& stopper_;
  std::uint32_t generations_;
  search::Cooling cooling_;
  search::Stage stage_;
  std::uint32_t planned_ = 0;
  double planned_at_ = 0;
};

}  // namespace mega
