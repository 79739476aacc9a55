#include "exact/common_due_date/relaxation.hpp"

#include <algorithm>
#include <numeric>

namespace mega::exact::common {
namespace {

/// Gives piece 0, the straddler, the ratio of the piece that lies length / depth_divisor time units
/// into one side's order, and moves it to its place in that order. Returns its new rate.
Rate assign_straddler_rate(std::vector<Piece>& pieces, std::vector<std::uint32_t>& order,
                           Rate Piece::* rate, Time depth_divisor) {
  Piece& straddler = pieces.front();
  if (pieces.size() == 1) return 0;
  auto model = order.begin() + 1;
  for (Int128 inside = pieces[*model].length;
       inside * depth_divisor < straddler.length && model + 1 != order.end();) {
    inside += pieces[*++model].length;
  }
  const Time length = pieces[*model].length;
  straddler.*rate =
      static_cast<Rate>((Int128{pieces[*model].*rate} * straddler.length + length - 1) / length);
  const auto position = std::find_if(order.begin() + 1, order.end(), [&](std::uint32_t i) {
    return Int128{pieces[i].*rate} * straddler.length <= Int128{straddler.*rate} * pieces[i].length;
  });
  std::rotate(order.begin(), order.begin() + 1, position);
  return straddler.*rate;
}

}  // namespace

Relaxation::Relaxation(const Subproblem& subproblem, Time depth_divisor)
    : constant(subproblem.constant),
      capacity(subproblem.capacity),
      fills_capacity(subproblem.fills_capacity),
      by_alpha(subproblem.items.size()),
      by_beta(subproblem.by_beta) {
  std::iota(by_alpha.begin(), by_alpha.end(), 0);
  pieces.reserve(subproblem.items.size());
  for (const Item& item : subproblem.items) {
    pieces.push_back({item.count * item.p, item.count * item.alpha, item.count * item.beta,
                      (2 * Int128{item.early_cost} - Int128{item.alpha} * item.p) * item.count,
                      (2 * Int128{item.tardy_cost} + Int128{item.beta} * item.p) * item.count});
  }
  if (const LongJobs& long_jobs = subproblem.long_jobs; long_jobs.price != 0) {
    const Int128 price = long_jobs.price;
    constant -= price * (price > 0 ? long_jobs.early.most : long_jobs.early.least);
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      const Item& item = subproblem.items[i];
      if (long_jobs.includes(item)) pieces[i].twice_early += 2 * price * item.count;
    }
  }
  if (!subproblem.has_open_straddler()) return;
  // A rate α adds α·length·x² to 2f, a cost that the straddler does not have. Subtracting
  // α·length·x keeps f a lower bound, since x² ≤ x, and is exact at x = 0 and x = 1.
  Piece& straddler = pieces.front();
  straddler.twice_early -=
      Int128{assign_straddler_rate(pieces, by_alpha, &Piece::alpha, depth_divisor)} *
      straddler.length;
  straddler.twice_tardy -=
      Int128{assign_straddler_rate(pieces, by_beta, &Piece::beta, depth_divisor)} *
      straddler.length;
}

double capacity_multiplier(const Relaxation& relaxation, std::span<const double> slopes) {
  struct Candidate {
    double slope;
    Time length;
  };
  std::vector<Candidate> candidates;
  Time wanted = 0;
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    if (!relaxation.fills_capacity && slopes[i] >= 0) continue;
    candidates.push_back({slopes[i], relaxation.pieces[i].length});
    wanted += candidates.back().length;
  }
  if (candidates.empty() || (!relaxation.fills_capacity && wanted <= relaxation.capacity)) return 0;

  // A weighted quantile by repeated halving, in linear time.
  auto first = candidates.begin();
  Time capacity = relaxation.capacity;
  for (auto last = candidates.end(); last - first > 1;) {
    const auto middle = first + (last - first) / 2;
    std::nth_element(first, middle, last, [](auto& a, auto& b) { return a.slope < b.slope; });
    const Time lower = std::accumulate(
        first, middle, Time{0},
        [](Time sum, const Candidate& candidate) { return sum + candidate.length; });
    if (lower > capacity) {
      last = middle;
    } else {
      capacity -= lower;
      first = middle;
    }
  }
  return -first->slope;
}

}  // namespace mega::exact::common
