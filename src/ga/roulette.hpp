#pragma once

#include <cstdint>

#include "mega/problem.hpp"
#include "model/portable.hpp"

namespace mega::ga {

/// An exact sum of a population's costs, in halves that 64-bit atomics can add to.
struct CostSum {
  std::uint64_t high;
  std::uint64_t low;

  [[nodiscard]] static MEGA_PORTABLE CostSum of(Cost cost) {
    return {static_cast<std::uint64_t>(cost) >> 32, static_cast<std::uint32_t>(cost)};
  }
  MEGA_PORTABLE CostSum operator+(const CostSum& other) const {
    return {high + other.high, low + other.low};
  }
  [[nodiscard]] MEGA_PORTABLE double value() const {
    return static_cast<double>(high) * 0x1p32 + static_cast<double>(low);
  }
  bool operator==(const CostSum&) const = default;
};

/// (1 − share)^0.1 to 32 bits. `pow` differs between host and device; IEEE sums and products do
/// not, given that the build forbids fusing them.
MEGA_PORTABLE double tenth_root_of_rest(double share) {
  if (share < 0x1p-7) {  // All but at most 128 individuals: the binomial series.
    return 1 - share * (0.1 + share * (0.045 + share * (0.0285 + share * 0.0206625)));
  }
  double root = 0;
  double bit = 1;
  for (int step = 0; step < 32; ++step) {
    bit *= 0.5;
    const double square = (root + bit) * (root + bit);
    const double fourth = square * square;
    if (fourth * fourth * square <= 1 - share) root += bit;
  }
  return root;
}

/// The paper's fitness, h·(1 − cost/Σcost)^0.1 + 1, scaled to an integer from 1 to 2³¹ + 1.
class Fitness {
 public:
  MEGA_PORTABLE Fitness(double h, const CostSum& sum)
      : per_cost_(sum.value() > 0 ? 1 / sum.value() : 0), h_(h), scale_(0x1p31 / (h + 1)) {}

  MEGA_PORTABLE std::uint64_t operator()(Cost cost) const {
    const double root = tenth_root_of_rest(static_cast<double>(cost) * per_cost_);
    return static_cast<std::uint64_t>(static_cast<std::int64_t>((h_ * root + 1) * scale_)) + 1;
  }

 private:
  double per_cost_;
  double h_;
  double scale_;
};

/// Roulette selection: the individual that the uniform `word` lands on. `wheel` holds the running
/// sums of fitness. The paper's fitness is nearly equal for all: no running sum is more than one
/// slot from where equal fitness would put it. So stepping from that guess finds what a binary
/// search would, in O(1).
MEGA_PORTABLE std::uint32_t spin(const std::uint64_t* wheel, std::uint32_t size,
                                 std::uint64_t word) {
  const std::uint64_t target = multiply_high(word, wheel[size - 1]);
  auto slot = static_cast<std::uint32_t>(multiply_high(word, size));
  while (wheel[slot] <= target) ++slot;
  while (slot > 0 && wheel[slot - 1] > target) --slot;
  return slot;
}

}  // namespace mega::ga
