#pragma once

#include <cstdint>
#include <optional>

#include "exact/general/incumbent.hpp"
#include "search/iterated_search.hpp"

namespace mega::dated_exact {

/// Local search for a thread that the proof has no task for. What it finds goes to the incumbent,
/// and so to a run that is stopped. It never goes to the proof, which would then depend on timing.
class alignas(64) SpareSearch {
 public:
  SpareSearch(const Instance& instance, Incumbent& incumbent, std::uint64_t seed)
      : instance_(&instance), incumbent_(&incumbent), seed_(seed) {}

  /// Takes a fraction of a millisecond.
  void step();

 private:
  void exchange();

  const Instance* instance_;
  Incumbent* incumbent_;
  std::uint64_t seed_;
  std::optional<local::IteratedSearch> search_;
  Cost start_cost_ = kCostLimit;
  std::int64_t work_ = 0;  ///< Since the last exchange.
};

}  // namespace mega::dated_exact
