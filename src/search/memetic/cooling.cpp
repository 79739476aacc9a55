#include "search/memetic/cooling.hpp"

#include <algorithm>

namespace mega::search {

Cooling::Span Cooling::span_at(std::uint64_t step) {
  Span span{0, 20, 0};
  while (step >= span.first + span.length)
    span = {span.first + span.length, 4 * span.length, span.number + 1};
  return span;
}

void Cooling::pace(std::uint64_t step, double seconds_left, double seconds_of_last,
                   std::uint64_t most_steps) {
  // This cooling and the next take five times its length. The margins allow for a wrong estimate.
  constexpr double kLengthsForTwo = 8;
  constexpr double kUsableTime = 0.98;
  seconds_each_ = seconds_each_ == 0 ? seconds_of_last : (3 * seconds_each_ + seconds_of_last) / 4;
  const double left = kUsableTime * seconds_left / seconds_each_;
  const auto [first, length, number] = span_at(step);
  const bool is_last =
      static_cast<double>(step - first) + left < kLengthsForTwo * static_cast<double>(length);
  const bool ends_by_clock = left < static_cast<double>(most_steps - step);
  if (!steps_left_ && !(is_last && ends_by_clock)) return;
  if (!steps_left_) progress_ = static_cast<double>(step - first) / static_cast<double>(length);
  steps_left_ = std::min(left, static_cast<double>(most_steps - step));
}

Stage Cooling::advance(std::uint64_t step, std::uint64_t count) {
  if (!steps_left_) {
    const Span span = span_at(step);
    const auto part = [&](std::uint64_t at) {
      return static_cast<std::uint32_t>(std::min(at - span.first, span.length) * Stage::kEnd /
                                        span.length);
    };
    return {part(step), part(step + count)};
  }
  const auto from = static_cast<std::uint32_t>(progress_ * Stage::kEnd);
  // The step that the limit cuts short is lost, so the cooling ends one before.
  const double whole_steps = std::max(*steps_left_ / static_cast<double>(count) - 1, 1.0);
  progress_ += (1 - progress_) / whole_steps;
  return {from, static_cast<std::uint32_t>(progress_ * Stage::kEnd)};
}

}  // namespace mega::search
