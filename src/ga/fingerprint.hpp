#pragma once

#include <cstdint>
#include <span>

#include "model/portable.hpp"

// A sequence's fingerprint is a multilinear hash: two jobs make a 32-bit word, each word is
// multiplied by its own key, and the products are summed. A sum can be taken in any order, by any
// number of lanes.

namespace mega::ga {

/// MurmurHash3's finaliser, as a source of keys that needs no table.
MEGA_PORTABLE std::uint32_t fingerprint_key(std::uint32_t word_index) {
  std::uint32_t key = word_index + 0x9E3779B9U;
  key = (key ^ key >> 16) * 0x85EBCA6BU;
  key = (key ^ key >> 13) * 0xC2B2AE35U;
  return key ^ key >> 16;
}

MEGA_PORTABLE std::uint64_t fingerprint_term(std::uint32_t position, std::uint64_t job) {
  return (job << (position % 2 * 16)) * fingerprint_key(position / 2);
}

MEGA_PORTABLE std::uint32_t fold_fingerprint(std::uint64_t sum) {
  return static_cast<std::uint32_t>(sum * 0x9E3779B97F4A7C15ULL >> 32);
}

template <class Index>
std::uint32_t fingerprint(std::span<const Index> sequence) {
  std::uint64_t sum = 0;
  for (std::uint32_t i = 0; i < sequence.size(); ++i) {
    sum += fingerprint_term(i, sequence[i]);
  }
  return fold_fingerprint(sum);
}

}  // namespace mega::ga
