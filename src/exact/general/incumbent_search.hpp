#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>

#include "exact/general/incumbent.hpp"
#include "search/memetic/anytime_search.hpp"

namespace mega::exact::general {

/// The memetic search, from the incumbent as it is when each cooling begins. What it finds goes to
/// the incumbent. It never goes to a proof, which would then depend on the clock.
class alignas(64) IncumbentSearch {
 public:
  using Threads = search::AnytimeSearch::Threads;

  IncumbentSearch(const search::Breeder& breeder, Incumbent& incumbent, const Stopper& stopper,
                  std::uint64_t seed)
      : breeder_(&breeder), incumbent_(&incumbent), stopper_(&stopper), seed_(seed) {}

  /// One generation. The deadline is on the stopper's clock. Another thread can cut the generation
  /// short through `pause`.
  void step(const Threads& threads = {}, std::optional<double> deadline = {},
            const std::stop_token& pause = {});
  /// Goes on until the run stops, the bound is met, or the search has stalled, and says which.
  StopReason finish(const Threads& threads);

 private:
  [[nodiscard]] bool has_stalled(unsigned threads) const;

  const search::Breeder* breeder_;
  Incumbent* incumbent_;
  const Stopper* stopper_;
  std::uint64_t seed_;
  std::optional<search::AnytimeSearch> search_;
};

}  // namespace mega::exact::general
