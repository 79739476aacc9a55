#pragma once

#include <cstdint>
#include <optional>

namespace mega::search {

/// The part of a cooling that one generation covers.
struct Stage {
  static constexpr std::uint32_t kEnd = 1 << 16;

  std::uint32_t from = 0;
  std::uint32_t to = kEnd;
};

/// When the search heats and cools. Each cooling is four times as long as the one before, so a run
/// has a good schedule soon and a better one later, and need not know how long it will be. Only
/// where a time limit is near does the clock stretch the last cooling to end at it.
///
/// A step is a generation, or any other equal amount of work.
class Cooling {
 public:
  /// One cooling's steps.
  struct Span {
    std::uint64_t first;
    std::uint64_t length;
  };
  /// The coolings end after 20, 100, 420, 1700, ... steps.
  static Span span_at(std::uint64_t step);

  /// Call it before each advance(), or never. It takes the seconds that are left and that a step
  /// has lately taken, and the steps that the run has at most.
  void pace(std::uint64_t step, double seconds_left, double seconds_each, std::uint64_t most_steps);
  /// Where the clock leads: about how many steps it has left.
  [[nodiscard]] std::optional<double> steps_left() const { return steps_left_; }

  /// The stage of so many steps from this one on. They must follow those of the last call, if the
  /// clock leads.
  Stage advance(std::uint64_t step, std::uint64_t count);

 private:
  std::optional<double> steps_left_;
  double progress_ = 0;  ///< From 0 to 1, in the last stage's cooling.
};

/// Of a step's seconds, which fall as the search cools. It starts from 0.
inline double recent_mean(double mean, double latest) {
  return mean == 0 ? latest : (3 * mean + latest) / 4;
}

}  // namespace mega::search
