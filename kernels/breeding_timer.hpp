#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace mega::cuda {

/// A card's time in breeding, from the intervals that the kernels note on the device's clock. The
/// host cannot see it, because a launch returns at once. The islands on a card share one timer:
/// they breed side by side, and time in which several do counts once.
class BreedingTimer {
 public:
  void add(std::uint64_t began, std::uint64_t ended) { intervals_.emplace_back(began, ended); }

  /// Call it when every island has reported.
  [[nodiscard]] double seconds() {
    std::sort(intervals_.begin(), intervals_.end());
    for (const auto& [began, ended] : intervals_) {
      if (ended <= counted_until_) continue;
      nanoseconds_ += ended - std::max(began, counted_until_);
      counted_until_ = ended;
    }
    intervals_.clear();
    return static_cast<double>(nanoseconds_) / 1e9;
  }

 private:
  std::vector<std::pair<std::uint64_t, std::uint64_t>> intervals_;
  std::uint64_t counted_until_ = 0;
  std::uint64_t nanoseconds_ = 0;
};

}  // namespace mega::cuda
