#include "exact/certificate.hpp"

#include <algorithm>
#include <cmath>

namespace mega::exact {
namespace {

/// A sum of up to 2²⁴ terms that are not negative, each within 16 roundings of its exact value, is
/// within a factor of 1 ± 2⁻²⁸ of the exact sum. This leaves room for the conversions around it.
constexpr double kMargin = 0x1p-26;
static_assert(4 * kMaxJobs + 8 <= 1 << 24);

Wide magnitude_of(Wide value) { return value < 0 ? -value : value; }

/// As many bits as leave every sum below 2¹²⁶: each is at most 32 · magnitude · 4^bits.
int share_bits(const Relaxation& relaxation) {
  Wide rates = 0;
  Wide length = 0;
  Wide magnitude = Wide{relaxation.constant} + 1;
  for (const Piece& piece : relaxation.pieces) {
    rates += Wide{piece.alpha} + piece.beta;
    length += piece.length;
    magnitude += magnitude_of(piece.twice_early) + magnitude_of(piece.twice_tardy);
  }
  const int width = std::ilogb(static_cast<double>(magnitude + rates * length)) + 1;
  return std::min((120 - width) / 2, 44);
}

/// Adds the slope of one side's ΣΣ term to `slopes`, times 2^bits. Returns that term, times 4^bits.
template <class Share>
Wide add_tangent(const std::vector<Piece>& pieces, const std::vector<std::uint32_t>& order,
                 Rate Piece::* rate, Share share, std::vector<Wide>& slopes) {
  Wide behind = 0;
  for (std::size_t i = 0; i < pieces.size(); ++i) behind += Wide{pieces[i].*rate} * share(i);
  Wide ahead = 0;
  Wide term = 0;
  for (const std::uint32_t i : order) {
    const Piece& piece = pieces[i];
    ahead += Wide{piece.length} * share(i);
    behind -= Wide{piece.*rate} * share(i);
    const Wide pull = piece.*rate * ahead + piece.length * behind;
    slopes[i] += 2 * pull;
    term += pull * share(i);
  }
  return term;
}

Wide divide_up(Wide value, int bits) { return -(-value >> bits); }

}  // namespace

Certificate::Certificate(const Relaxation& relaxation, std::span<const Item> items)
    : bits(share_bits(relaxation)) {
  const std::vector<Piece>& pieces = relaxation.pieces;
  const std::int64_t whole = std::int64_t{1} << bits;
  std::vector<Wide> early(pieces.size());
  std::vector<Wide> tardy(pieces.size());
  shares.reserve(pieces.size());
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const double share = items[i].share > 0 ? std::min(items[i].share, 1.0) : 0;
    shares.push_back(static_cast<std::int64_t>(share * static_cast<double>(whole)));
    early[i] = pieces[i].twice_early * whole;
    tardy[i] = pieces[i].twice_tardy * whole;
  }
  const Wide squares = add_tangent(
                           pieces, relaxation.by_alpha, &Piece::alpha,
                           [&](std::size_t i) { return shares[i]; }, early) +
                       add_tangent(
                           pieces, relaxation.by_beta, &Piece::beta,
                           [&](std::size_t i) { return whole - shares[i]; }, tardy);

  // Any price of the right sign is valid, so floating point may choose it.
  std::vector<double> slopes(pieces.size());
  Time length = 0;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    slopes[i] = static_cast<double>(early[i] - tardy[i]) / static_cast<double>(pieces[i].length);
    length += pieces[i].length;
  }
  const double most_price = 0x1p120 / static_cast<double>(length + relaxation.room + 1);
  price = static_cast<Wide>(std::clamp(price_of_room(relaxation, slopes), -most_price, most_price));

  bound = relaxation.constant * unit() - divide_up(squares, bits) - price * relaxation.room;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    early[i] += price * pieces[i].length - tardy[i];
    bound += tardy[i] + std::min<Wide>(early[i], 0);
  }
  reduced = std::move(early);
}

Cost Certificate::least_cost() const { return least_cost_with(0); }

Cost Certificate::least_cost_with(double terms) const {
  const double scaled = std::ldexp(terms * (1 - kMargin), bits + 1);
  const Wide least = divide_up(bound + static_cast<Wide>(std::min(scaled, 0x1p124)), bits + 1);
  return static_cast<Cost>(std::clamp<Wide>(least, 0, kCostLimit));
}

double Certificate::to_cost(Wide scaled) const {
  return std::ldexp(static_cast<double>(scaled), -bits - 1);
}

double Certificate::term_limit(Cost incumbent) const {
  return to_cost(allowance(incumbent)) * (1 + kMargin);
}

std::vector<CountRange> Certificate::ranges(std::span<const Item> items, Cost incumbent) const {
  const Wide allowed = allowance(incumbent);
  std::vector<CountRange> result;
  result.reserve(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    const Count count = items[i].count;
    const Wide all_astray = magnitude_of(reduced[i]);
    Count astray = count;
    if (all_astray > allowed) {
      const Wide each = count == 1 ? all_astray : all_astray / count;  // Down, so it allows more.
      if (each > allowed) astray = 0;
      if (each > 0 && each <= allowed)
        astray = static_cast<Count>(std::min<Wide>(allowed / each, count));
    }
    result.push_back(reduced[i] > 0 ? CountRange{0, astray} : CountRange{count - astray, count});
  }
  return result;
}

double ratio_step(const Piece& inner, const Piece* outer, Rate Piece::* rate) {
  if (outer == nullptr) return static_cast<double>(inner.*rate) / static_cast<double>(inner.length);
  // The subtraction is done in integers, where it cannot cancel.
  const Wide difference = Wide{inner.*rate} * outer->length - Wide{outer->*rate} * inner.length;
  return static_cast<double>(difference) / static_cast<double>(Wide{inner.length} * outer->length);
}

}  // namespace mega::exact
