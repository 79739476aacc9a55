#include "exact/common_due_date/certificate.hpp"

#include <algorithm>
#include <cmath>

namespace mega::exact::common {
namespace {

/// The relative margin for floating-point sums of excess. A sum of up to 2²⁴ terms that are not
/// negative, each within 16 roundings of its exact value, is within a factor of 1 ± 2⁻²⁸ of the
/// exact sum. The margin is four times that, to cover the conversions around it.
constexpr double kMargin = 0x1p-26;
static_assert(4 * kMaxJobs + 8 <= 1 << 24);

/// The precision of the fixed-point fractions: as many bits as keep every sum below 2¹²⁶. Each sum
/// is at most 32 · magnitude · 4^bits.
int fraction_bits(const Relaxation& relaxation) {
  Int128 rates = 0;
  Int128 length = 0;
  Int128 magnitude = magnitude_of(relaxation.constant) + 1;
  for (const Piece& piece : relaxation.pieces) {
    rates += Int128{piece.alpha} + piece.beta;
    length += piece.length;
    magnitude += magnitude_of(piece.twice_early) + magnitude_of(piece.twice_tardy);
  }
  const int width = std::ilogb(static_cast<double>(magnitude + rates * length)) + 1;
  return std::min((120 - width) / 2, 44);
}

/// Adds the slope of one side's ΣΣ term to `slopes`, times 2^bits. Returns that term, times 4^bits.
template <class Fraction>
Int128 add_tangent(const std::vector<Piece>& pieces, const std::vector<std::uint32_t>& order,
                   Rate Piece::* rate, Fraction fraction, std::vector<Int128>& slopes) {
  Int128 behind = 0;
  for (std::size_t i = 0; i < pieces.size(); ++i) behind += Int128{pieces[i].*rate} * fraction(i);
  Int128 ahead = 0;
  Int128 term = 0;
  for (const std::uint32_t i : order) {
    const Piece& piece = pieces[i];
    ahead += Int128{piece.length} * fraction(i);
    behind -= Int128{piece.*rate} * fraction(i);
    const Int128 half_slope = piece.*rate * ahead + piece.length * behind;
    slopes[i] += 2 * half_slope;
    term += half_slope * fraction(i);
  }
  return term;
}

Int128 divide_up(Int128 value, int bits) { return -(-value >> bits); }

}  // namespace

Certificate::Certificate(const Relaxation& relaxation, std::span<const Item> items)
    : bits(fraction_bits(relaxation)) {
  const std::vector<Piece>& pieces = relaxation.pieces;
  const std::int64_t whole = std::int64_t{1} << bits;
  std::vector<Int128> early(pieces.size());
  std::vector<Int128> tardy(pieces.size());
  fractions.reserve(pieces.size());
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const double fraction = items[i].fraction > 0 ? std::min(items[i].fraction, 1.0) : 0;
    fractions.push_back(static_cast<std::int64_t>(fraction * static_cast<double>(whole)));
    early[i] = pieces[i].twice_early * whole;
    tardy[i] = pieces[i].twice_tardy * whole;
  }
  const Int128 squares = add_tangent(
                             pieces, relaxation.by_alpha, &Piece::alpha,
                             [&](std::size_t i) { return fractions[i]; }, early) +
                         add_tangent(
                             pieces, relaxation.by_beta, &Piece::beta,
                             [&](std::size_t i) { return whole - fractions[i]; }, tardy);

  // Any multiplier of the right sign is valid, so floating point may choose it.
  std::vector<double> slopes(pieces.size());
  Time length = 0;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    slopes[i] = static_cast<double>(early[i] - tardy[i]) / static_cast<double>(pieces[i].length);
    length += pieces[i].length;
  }
  const double largest_multiplier = 0x1p120 / static_cast<double>(length + relaxation.capacity + 1);
  multiplier = static_cast<Int128>(
      std::clamp(capacity_multiplier(relaxation, slopes), -largest_multiplier, largest_multiplier));

  bound =
      relaxation.constant * unit() - divide_up(squares, bits) - multiplier * relaxation.capacity;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    early[i] += multiplier * pieces[i].length - tardy[i];
    bound += tardy[i] + std::min<Int128>(early[i], 0);
  }
  reduced = std::move(early);
}

Cost Certificate::least_cost() const { return least_cost_with(0); }

Cost Certificate::least_cost_with(double excess) const {
  const double scaled = std::ldexp(excess * (1 - kMargin), bits + 1);
  const Int128 least = divide_up(bound + static_cast<Int128>(std::min(scaled, 0x1p124)), bits + 1);
  return static_cast<Cost>(std::clamp<Int128>(least, 0, kCostLimit));
}

double Certificate::to_cost(Int128 scaled) const {
  return std::ldexp(static_cast<double>(scaled), -bits - 1);
}

double Certificate::excess_limit(Cost incumbent) const {
  return to_cost(slack(incumbent)) * (1 + kMargin);
}

std::vector<CountRange> Certificate::ranges(std::span<const Item> items, Cost incumbent) const {
  const Int128 allowed = slack(incumbent);
  std::vector<CountRange> result;
  result.reserve(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    const Count count = items[i].count;
    const Int128 cost_of_all = magnitude_of(reduced[i]);
    Count against_reduced_cost = count;
    if (cost_of_all > allowed) {
      // Rounding down can only widen the range.
      const Int128 each = count == 1 ? cost_of_all : cost_of_all / count;
      if (each > allowed) against_reduced_cost = 0;
      if (each > 0 && each <= allowed)
        against_reduced_cost = static_cast<Count>(std::min<Int128>(allowed / each, count));
    }
    result.push_back(reduced[i] > 0 ? CountRange{0, against_reduced_cost}
                                    : CountRange{count - against_reduced_cost, count});
  }
  return result;
}

double ratio_step(const Piece& inner, const Piece* outer, Rate Piece::* rate) {
  if (outer == nullptr) return static_cast<double>(inner.*rate) / static_cast<double>(inner.length);
  // The subtraction is done in integers, where it cannot cancel.
  const Int128 difference =
      Int128{inner.*rate} * outer->length - Int128{outer->*rate} * inner.length;
  return static_cast<double>(difference) /
         static_cast<double>(Int128{inner.length} * outer->length);
}

}  // namespace mega::exact::common
