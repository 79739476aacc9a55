// Instructions that compute within one thread.

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <limits>
#include <utility>

#include "fault.hpp"
#include "opcodes.hpp"
#include "warp.hpp"

namespace ptx_sim {
namespace {

using U16 = std::uint16_t;
using U32 = std::uint32_t;
using U64 = std::uint64_t;
using S16 = std::int16_t;
using S32 = std::int32_t;
using S64 = std::int64_t;

/// The form that writes Operation()(sources…), with the sources read as `Inputs`.
template <class... Inputs, class Operation>
Form lanewise(Operation /*operation*/) {
  const Handler run = [](Warp& warp, const Instruction& instruction, LaneMask mask) {
    [&]<std::size_t... kIndex>(std::index_sequence<kIndex...>) {
      Lanes& out = warp.out(instruction, 0);
      const std::array in{&warp.in(instruction, kIndex + 1)...};
      for_lanes(mask, [&](unsigned lane) {
        out[lane] = to_bits(Operation()(from_bits<Inputs>((*in[kIndex])[lane])...));
      });
    }(std::index_sequence_for<Inputs...>());
  };
  return {run, 1 + sizeof...(Inputs)};
}

template <class T>
T divide(T a, T b, bool remainder) {
  if (b == 0) throw Fault("integer division by zero");
  if (std::is_signed_v<T> && b == T(-1)) return remainder ? 0 : static_cast<T>(-to_bits(a));
  return static_cast<T>(remainder ? a % b : a / b);
}

template <class T>
void add_comparisons(Forms& forms, const std::string& type) {
  forms["setp.eq" + type] = lanewise<T, T>(std::equal_to());
  forms["setp.ne" + type] = lanewise<T, T>([](T a, T b) { return a < b || a > b; });
  forms["setp.lt" + type] = lanewise<T, T>(std::less());
  forms["setp.le" + type] = lanewise<T, T>(std::less_equal());
  forms["setp.gt" + type] = lanewise<T, T>(std::greater());
  forms["setp.ge" + type] = lanewise<T, T>(std::greater_equal());
}

// Sums and low products are taken in 64 unsigned bits: they wrap, and readers cut them to size.
template <class T>
void add_integer(Forms& forms, const std::string& type) {
  constexpr U32 kBits = 8 * sizeof(T);
  add_comparisons<T>(forms, type);
  forms["add" + type] = lanewise<U64, U64>(std::plus());
  forms["sub" + type] = lanewise<U64, U64>(std::minus());
  forms["mul.lo" + type] = lanewise<U64, U64>(std::multiplies());
  forms["mad.lo" + type] = lanewise<U64, U64, U64>([](U64 a, U64 b, U64 c) { return a * b + c; });
  forms["mul.hi" + type] = lanewise<T, T>([](T a, T b) {
    __extension__ using Product = std::conditional_t<std::is_signed_v<T>, __int128, __uint128_t>;
    return static_cast<T>(Product{a} * b >> kBits);
  });
  forms["div" + type] = lanewise<T, T>([](T a, T b) { return divide(a, b, false); });
  forms["rem" + type] = lanewise<T, T>([](T a, T b) { return divide(a, b, true); });
  forms["min" + type] = lanewise<T, T>([](T a, T b) { return std::min(a, b); });
  forms["max" + type] = lanewise<T, T>([](T a, T b) { return std::max(a, b); });
  forms["shr" + type] = lanewise<T, U32>(
      [](T a, U32 by) { return static_cast<T>(by < kBits ? a >> by : a >> (kBits - 1) >> 1); });
  if constexpr (kBits < 64) {
    forms["mul.wide" + type] = lanewise<T, T>([](T a, T b) { return to_bits(a) * to_bits(b); });
    forms["mad.wide" + type] =
        lanewise<T, T, U64>([](T a, T b, U64 c) { return to_bits(a) * to_bits(b) + c; });
  }
  if constexpr (std::is_signed_v<T>) {
    forms["neg" + type] = lanewise<U64>(std::negate());
    forms["abs" + type] = lanewise<T>([](T a) { return a < 0 ? -to_bits(a) : to_bits(a); });
  }
  for_types<std::uint8_t, std::int8_t, U16, S16, U32, S32, U64, S64>(
      [&]<class From>(std::type_identity<From>, const std::string& from) {
        forms["cvt" + type + from] =
            lanewise<From>([](From a) { return from_bits<T>(to_bits(a)); });
      });
}

template <class T>
void add_logic(Forms& forms, const std::string& type) {
  forms["and" + type] = lanewise<T, T>(std::bit_and());
  forms["or" + type] = lanewise<T, T>(std::bit_or());
  forms["xor" + type] = lanewise<T, T>(std::bit_xor());
  forms["not" + type] = lanewise<U64>(std::bit_not());
}

template <class T>
void add_bitwise(Forms& forms, const std::string& unsigned_type) {
  const std::string type = as_bits(unsigned_type);
  add_logic<T>(forms, type);
  forms["shl" + type] = lanewise<U64, U32>([](U64 a, U32 by) { return by < 64 ? a << by : 0; });
  forms["popc" + type] = lanewise<T>([](T a) { return std::popcount(a); });
  forms["clz" + type] = lanewise<T>([](T a) { return std::countl_zero(a); });
  for (const std::string same : {"shr", "setp.eq", "setp.ne"}) {
    forms[same + type] = forms.at(same + unsigned_type);
  }
}

U32 reverse_bits(U32 a) {
  U32 reversed = 0;
  for (unsigned bit = 0; bit < 32; ++bit) reversed |= (a >> bit & 1) << (31 - bit);
  return reversed;
}

U32 permute_bytes(U32 a, U32 b, U32 selectors) {
  U32 result = 0;
  for (unsigned place = 0; place < 4; ++place) {
    const U32 selector = selectors >> 4 * place;
    U32 byte = (U64{b} << 32 | a) >> 8 * (selector & 7) & 0xFF;
    if ((selector & 8) != 0) byte = byte >= 0x80 ? 0xFF : 0;  // Spreads the sign instead.
    result |= byte << 8 * place;
  }
  return result;
}

void add_bit_fields(Forms& forms) {
  forms["brev.b32"] = lanewise<U32>([](U32 a) { return reverse_bits(a); });
  forms["bfind.shiftamt.u32"] =
      lanewise<U32>([](U32 a) { return a == 0 ? -1 : std::countl_zero(a); });
  forms["prmt.b32"] =
      lanewise<U32, U32, U32>([](U32 a, U32 b, U32 c) { return permute_bytes(a, b, c); });
  forms["bfe.u32"] = lanewise<U32, std::uint8_t, std::uint8_t>([](U64 a, U32 at, U32 length) {
    return a >> std::min(at, 32U) & ((U64{1} << std::min(length, 32U)) - 1);
  });
  forms["bfi.b32"] = forms["bfi.b64"] =
      lanewise<U64, U64, std::uint8_t, std::uint8_t>([](U64 field, U64 into, U32 at, U32 length) {
        const U64 mask = at >= 64 ? 0 : (length >= 64 ? ~U64{0} : (U64{1} << length) - 1) << at;
        return (into & ~mask) | (field << at % 64 & mask);
      });
  forms["mad.hi.u32"] =
      lanewise<U32, U32, U32>([](U64 a, U64 b, U64 c) { return (a * b >> 32) + c; });
  forms["dp2a.lo.u32.u32"] = lanewise<U32, U32, U32>([](U32 a, U32 b, U32 sum) {
    return sum + (a & 0xFFFF) * (b & 0xFF) + (a >> 16) * (b >> 8 & 0xFF);
  });
  forms["dp4a.u32.s32"] = lanewise<U32, U32, U32>([](U32 a, U32 b, U32 sum) {
    for (unsigned shift = 0; shift < 32; shift += 8)
      sum += (a >> shift & 0xFF) * static_cast<std::int8_t>(b >> shift);
    return sum;
  });
  forms["shf.r.clamp.b32"] = lanewise<U32, U32, U32>(
      [](U64 low, U64 high, U32 by) { return (high << 32 | low) >> std::min(by, 32U); });
  forms["shf.l.wrap.b32"] = lanewise<U32, U32, U32>(
      [](U64 low, U64 high, U32 by) { return (high << 32 | low) << by % 32 >> 32; });
}

template <class Half>
void add_packing(Forms& forms, const std::string& whole) {
  static constexpr unsigned kBits = 8 * sizeof(Half);
  forms["mov" + whole + " pack"] =
      lanewise<Half, Half>([](U64 low, U64 high) { return high << kBits | low; });
  const Handler unpack = [](Warp& warp, const Instruction& instruction, LaneMask mask) {
    for_lanes(mask, [&](unsigned lane) {
      const U64 value = warp.in(instruction, 2)[lane];
      warp.out(instruction, 0)[lane] = value;
      warp.out(instruction, 1)[lane] = value >> kBits;
    });
  };
  forms["mov" + whole + " unpack"] = {unpack, 3};
}

S64 truncate_saturating(double a) {
  if (std::isnan(a)) return std::numeric_limits<S64>::min();
  if (a >= 0x1p63) return std::numeric_limits<S64>::max();
  return static_cast<S64>(std::max(a, -0x1p63));
}

// Only the forms with .rn: without it ptxas may fuse them, and the result is not defined to the
// bit.
void add_floating(Forms& forms) {
  using F64 = double;
  add_comparisons<F64>(forms, ".f64");
  forms["setp.leu.f64"] = lanewise<F64, F64>([](F64 a, F64 b) { return !(a > b); });
  forms["setp.geu.f64"] = lanewise<F64, F64>([](F64 a, F64 b) { return !(a < b); });
  forms["setp.ltu.f64"] = lanewise<F64, F64>([](F64 a, F64 b) { return !(a >= b); });
  forms["setp.gtu.f64"] = lanewise<F64, F64>([](F64 a, F64 b) { return !(a <= b); });
  forms["add.rn.f64"] = lanewise<F64, F64>(std::plus());
  forms["sub.rn.f64"] = lanewise<F64, F64>(std::minus());
  forms["mul.rn.f64"] = lanewise<F64, F64>(std::multiplies());
  forms["div.rn.f64"] = lanewise<F64, F64>(std::divides());
  forms["rcp.rn.f64"] = lanewise<F64>([](F64 a) { return 1 / a; });
  forms["cvt.rzi.s64.f64"] = lanewise<F64>([](F64 a) { return truncate_saturating(a); });
  for_types<U32, S32, U64, S64>([&]<class T>(std::type_identity<T>, const std::string& from) {
    forms["cvt.rn.f64" + from] = lanewise<T>([](T a) { return static_cast<F64>(a); });
  });
}

}  // namespace

void add_arithmetic(Forms& forms) {
  for_types<U16, S16, U32, S32, U64, S64>(
      [&]<class T>(std::type_identity<T>, const std::string& type) {
        add_integer<T>(forms, type);
      });
  for_types<U16, U32, U64>([&]<class T>(std::type_identity<T>, const std::string& type) {
    add_bitwise<T>(forms, type);
  });
  add_logic<bool>(forms, ".pred");
  add_bit_fields(forms);
  add_packing<U16>(forms, ".b32");
  add_packing<U32>(forms, ".b64");
  add_floating(forms);
  for (const std::string type :
       {".b16", ".u16", ".s16", ".b32", ".u32", ".s32", ".b64", ".u64", ".s64", ".f64"}) {
    forms["mov" + type] = lanewise<U64>(std::identity());
    forms["selp" + type] = lanewise<U64, U64, bool>([](U64 a, U64 b, bool p) { return p ? a : b; });
  }
  const Handler read_clock = [](Warp& warp, const Instruction& instruction, LaneMask mask) {
    const std::uint64_t now = warp.block->clock();
    for_lanes(mask, [&](unsigned lane) { warp.out(instruction, 0)[lane] = now; });
  };
  forms["mov.u64 timer"] = {read_clock, 2};
  forms["mov.pred"] = forms.at("mov.b32");
}

}  // namespace ptx_sim
