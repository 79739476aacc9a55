#pragma once

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <cstdint>
#include <span>
#include <type_traits>

namespace mega::ga {

/// XXH3 of a stream of plain numbers, as they lie in little-endian memory.
class Digest {
 public:
  Digest() { XXH3_64bits_reset(&state_); }

  template <class Items>
  void add(const Items& items) {
    const auto bytes = std::as_bytes(std::span(items));
    if (!bytes.empty()) XXH3_64bits_update(&state_, bytes.data(), bytes.size());
  }

  [[nodiscard]] std::uint64_t value() const { return XXH3_64bits_digest(&state_); }

 private:
  XXH3_state_t state_{};
};

}  // namespace mega::ga
