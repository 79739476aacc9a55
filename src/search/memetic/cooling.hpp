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
    unsigned number;  ///< Of the coolings before it.
  };
  /// The coolings end after 20, 100, 420, 1700, ... steps.
  static Span span_at(std::uint64_t step);

  /// Call it before each advance(), or never. It takes the seconds that are left and that the last
  /// step took, and the steps that the run has at most.
  void pace(std::uint64_t step, double seconds_left, double seconds_of_last,
            std::uint64_t most_steps);
  /// Where the clock leads: about how many steps it has left.
  [[nodiscard]] std::optional<double> steps_left() const { return steps_left_; }

  /// The stage of so many steps from this one on. They must follow those of the last call, if the
  /// clock leads.
  Stage advance(std::uint64_t step, std::uint64_t count);

 private:
  std::optional<double> steps_left_;
  double seconds_each_ = 0;  ///< A recent mean, since steps get faster as the search cools.
  double progress_ = 0;      ///< From 0 to 1, in the last stage's cooling.
};

}  // namespace mega::search
