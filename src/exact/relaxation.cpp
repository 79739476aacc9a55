#include "exact/relaxation.hpp"

#include <algorithm>
#include <numeric>

namespace mega::exact {
namespace {

/// Gives piece 0, the straddler, a rate for one side, and moves it to its place in that order.
Rate seat_straddler(std::vector<Piece>& pieces, std::vector<std::uint32_t>& order,
                    Rate Piece::* rate, Time steepness) {
  Piece& straddler = pieces.front();
  if (pieces.size() == 1) return 0;
  auto model = order.begin() + 1;
  for (Wide inside = pieces[*model].length;
       inside * steepness < straddler.length && model + 1 != order.end();) {
    inside += pieces[*++model].length;
  }
  const Time length = pieces[*model].length;
  straddler.*rate =
      static_cast<Rate>((Wide{pieces[*model].*rate} * straddler.length + length - 1) / length);
  const auto seat = std::find_if(order.begin() + 1, order.end(), [&](std::uint32_t i) {
    return Wide{pieces[i].*rate} * straddler.length <= Wide{straddler.*rate} * pieces[i].length;
  });
  std::rotate(order.begin(), order.begin() + 1, seat);
  return straddler.*rate;
}

}  // namespace

Relaxation::Relaxation(const Subproblem& subproblem, Time steepness)
    : constant(subproblem.constant),
      room(subproblem.room),
      fills_room(subproblem.fills_room),
      by_alpha(subproblem.items.size()),
      by_beta(subproblem.by_beta) {
  std::iota(by_alpha.begin(), by_alpha.end(), 0);
  pieces.reserve(subproblem.items.size());
  for (const Item& item : subproblem.items) {
    pieces.push_back({item.count * item.p, item.count * item.alpha, item.count * item.beta,
                      (2 * Wide{item.early_cost} - Wide{item.alpha} * item.p) * item.count,
                      (2 * Wide{item.tardy_cost} + Wide{item.beta} * item.p) * item.count});
  }
  if (!subproblem.has_open_straddler()) return;
  // The rates bring α·length·x², which the straddler does not cost. Taking off α·length·x takes off
  // at least that much, and exactly that at both ends of its range.
  Piece& straddler = pieces.front();
  straddler.twice_early -=
      Wide{seat_straddler(pieces, by_alpha, &Piece::alpha, steepness)} * straddler.length;
  straddler.twice_tardy -=
      Wide{seat_straddler(pieces, by_beta, &Piece::beta, steepness)} * straddler.length;
}

double price_of_room(const Relaxation& relaxation, std::span<const double> slopes) {
  struct Bid {
    double slope;
    Time length;
  };
  std::vector<Bid> bids;
  Time wanted = 0;
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    if (!relaxation.fills_room && slopes[i] >= 0) continue;
    bids.push_back({slopes[i], relaxation.pieces[i].length});
    wanted += bids.back().length;
  }
  if (bids.empty() || (!relaxation.fills_room && wanted <= relaxation.room)) return 0;

  // A weighted quantile by repeated halving, in linear time.
  auto first = bids.begin();
  Time room = relaxation.room;
  for (auto last = bids.end(); last - first > 1;) {
    const auto middle = first + (last - first) / 2;
    std::nth_element(first, middle, last, [](auto& a, auto& b) { return a.slope < b.slope; });
    const Time lower = std::accumulate(first, middle, Time{0},
                                       [](Time sum, const Bid& bid) { return sum + bid.length; });
    if (lower > room) {
      last = middle;
    } else {
      room -= lower;
      first = middle;
    }
  }
  return -first->slope;
}

}  // namespace mega::exact
