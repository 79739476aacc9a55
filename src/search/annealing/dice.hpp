#pragma once

// The annealing's random numbers and temperatures. They are functions of a counter, in integers, so
// the lanes of a warp can draw for many moves at once and get what one thread gets in turn.

#include <cstdint>

#include "mega/problem.hpp"
#include "model/portable.hpp"

namespace mega::search {

/// Several small random numbers from one word of SplitMix64. Philox would take a fifth of a move's
/// time.
class Dice {
 public:
  MEGA_PORTABLE Dice(std::uint64_t seed, std::uint64_t counter)
      : bits_(seed + counter * 0x9E3779B97F4A7C15) {
    bits_ = (bits_ ^ bits_ >> 30) * 0xBF58476D1CE4E5B9;
    bits_ = (bits_ ^ bits_ >> 27) * 0x94D049BB133111EB;
    bits_ ^= bits_ >> 31;
  }

  [[nodiscard]] MEGA_PORTABLE std::uint64_t word() const { return bits_; }

  /// The bounds of all calls together should multiply to well below 2⁶⁴.
  MEGA_PORTABLE unsigned below(unsigned bound) {
    const auto number = static_cast<unsigned>(multiply_high(bits_, bound));
    bits_ = bits_ * bound + number;
    return number;
  }
  /// With fresh bits, for when these have been used up.
  [[nodiscard]] MEGA_PORTABLE Dice again() const { return {bits_, 1}; }
  MEGA_PORTABLE bool percent(unsigned chance) { return below(100) < chance; }

 private:
  std::uint64_t bits_;
};

/// A temperature as its binary logarithm, in 256ths. Between powers of two the scale is linear.
using Heat = std::int32_t;
inline constexpr Heat kOctave = 256;

MEGA_PORTABLE Heat heat_of(std::uint64_t temperature) {
  const int octave = 63 - __builtin_clzll(temperature | 1);
  return octave * kOctave + static_cast<Heat>(temperature << (63 - octave) >> 55 & 0xFF);
}

/// By how much a move may raise the cost: the temperature times -log₂ of a uniform number.
MEGA_PORTABLE Cost threshold(Heat heat, Dice dice) {
  const std::int64_t bits = 64 * kOctave - heat_of(dice.word());
  const std::int64_t scaled = bits * (kOctave + (heat & 0xFF));  // By 2¹⁶.
  const int shift = (heat >> 8) - 16;
  return shift >= 0 ? scaled << (shift < 36 ? shift : 36) : scaled >> -shift;
}

}  // namespace mega::search
