#pragma once

namespace mega {

/// Holds any product of two 64-bit numbers.
__extension__ using Int128 = __int128;

constexpr Int128 magnitude_of(Int128 value) { return value < 0 ? -value : value; }

}  // namespace mega
