#pragma once

#include <algorithm>
#include <utility>

#include "handles.hpp"

namespace mega::cuda {

/// The device's time in breeding, which the host cannot see because a launch returns at once.
/// The islands on a card share one timer: they breed side by side, so a generation takes from the
/// first one's start to the last one's end.
class BreedingTimer {
 public:
  void start(const Stream& stream) {
    if (std::exchange(running_, true)) return;
    began_.record(stream);
    counted_ = 0;
  }

  /// How much an island that ended at `ended` adds to the generation's time.
  [[nodiscard]] double stop(const Event& ended) {
    running_ = false;
    const double added = std::max(ended.seconds_since(began_) - counted_, 0.0);
    counted_ += added;
    return added;
  }

 private:
  Event began_;
  bool running_ = false;
  double counted_ = 0;
};

}  // namespace mega::cuda
