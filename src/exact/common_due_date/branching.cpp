#include "exact/common_due_date/branching.hpp"

#include <algorithm>
#include <cmath>

namespace mega::exact::common {
namespace {

/// How much the relaxation underestimates the cost of the open straddler, at the current fractions.
/// With s the straddler's piece and x each piece's fraction on one side, that side's part is
///
///   lengthₛ·xₛ·(rateₛ·(1 − xₛ)/2 + Σ xᵢ·(rateᵢ − rateₛ·lengthᵢ/lengthₛ)).
///
/// The first term is the price of making the function convex. The sum runs over the pieces that the
/// relaxation puts nearer to the due date than the straddler, although they really lie beyond it.
double straddler_underestimate(const Subproblem& subproblem, const Relaxation& relaxation) {
  const Piece& piece = relaxation.pieces.front();
  const auto length = static_cast<double>(piece.length);
  const auto side = [&](const std::vector<std::uint32_t>& order, Rate Piece::* rate, auto on_side) {
    const auto own = static_cast<double>(piece.*rate);
    double missed = own * (1 - on_side(0)) / 2;
    for (auto i = order.begin(); *i != 0; ++i) {
      const Piece& inner = relaxation.pieces[*i];
      missed += on_side(*i) * (static_cast<double>(inner.*rate) -
                               own * static_cast<double>(inner.length) / length);
    }
    return missed * length * on_side(0);
  };
  const std::vector<Item>& items = subproblem.items;
  return side(relaxation.by_alpha, &Piece::alpha,
              [&](std::size_t i) { return items[i].fraction; }) +
         side(relaxation.by_beta, &Piece::beta,
              [&](std::size_t i) { return 1 - items[i].fraction; });
}

/// How much the relaxation gains by splitting one job of this item across the due date.
double job_underestimate(const Item& item) {
  const double early = item.fraction * static_cast<double>(item.count);
  const double part = early - std::floor(early);
  // Adding 1 lets a job with no rates be chosen too: splitting it still cheats on capacity.
  return static_cast<double>(item.alpha + item.beta + 1) * static_cast<double>(item.p) * part *
         (1 - part) / 2;
}

/// Swapping two jobs of equal length moves no other, so some optimal schedule never has `b` early
/// and `a` tardy.
bool dominates_as_early(const Item& a, const Item& b) {
  return a.p == b.p && a.alpha <= b.alpha && a.beta >= b.beta;
}

}  // namespace

std::array<std::vector<CountRange>, 2> branch(const Subproblem& subproblem,
                                              const Relaxation& relaxation) {
  const std::vector<Item>& items = subproblem.items;
  const std::size_t first_job = subproblem.has_open_straddler() ? 1 : 0;
  std::size_t chosen = 0;
  double worst = first_job == 1 ? straddler_underestimate(subproblem, relaxation) : -1;
  for (std::size_t i = first_job; i < items.size(); ++i) {
    if (const double underestimate = job_underestimate(items[i]); underestimate > worst) {
      worst = underestimate;
      chosen = i;
    }
  }

  const Item& item = items[chosen];
  const double early = item.fraction * static_cast<double>(item.count);
  // A straddler may have millions of positions. Cutting at least a quarter off keeps the depth
  // logarithmic.
  const Count margin = chosen < first_job ? item.count / 4 : 0;
  const Count cut = std::clamp(static_cast<Count>(early), margin, item.count - 1 - margin);
  std::vector<CountRange> fewer = subproblem.full_ranges();
  std::vector<CountRange> more = fewer;
  for (std::size_t i = first_job; chosen >= first_job && i < items.size(); ++i) {
    if (dominates_as_early(item, items[i])) fewer[i].most = 0;
    if (dominates_as_early(items[i], item)) more[i].least = items[i].count;
  }
  fewer[chosen] = {0, cut};
  more[chosen] = {cut + 1, item.count};
  if (early - static_cast<double>(cut) > 0.5) return {std::move(more), std::move(fewer)};
  return {std::move(fewer), std::move(more)};
}

}  // namespace mega::exact::common
