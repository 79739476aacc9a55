#include "exact/common_due_date/straddlers.hpp"

#include <algorithm>

namespace mega::exact::common {
namespace {

/// For each item s, Σ time·max(ratio − ratioₛ, 0) over the jobs that are fixed on one side. The
/// relaxation puts those jobs nearer the due date than s. If s straddles they really lie beyond it,
/// and this is the extra cost for each time unit of s on that side.
template <class KnownTime>
std::vector<double> underestimates(const Relaxation& relaxation,
                                   const std::vector<std::uint32_t>& order, Rate Piece::* rate,
                                   KnownTime known_time) {
  std::vector<double> result(order.size());
  Time inside = 0;
  for (std::size_t place = 1; place < order.size(); ++place) {
    const std::uint32_t before = order[place - 1];
    inside += known_time(before);
    const double step =
        ratio_step(relaxation.pieces[before], &relaxation.pieces[order[place]], rate);
    result[order[place]] = result[before] + step * static_cast<double>(inside);
  }
  return result;
}

}  // namespace

Straddlers screen_straddlers(const Subproblem& whole, const Relaxation& relaxation,
                             const Certificate& certificate, Cost incumbent) {
  if (certificate.least_cost() >= incumbent) return {};
  const std::vector<Item>& items = whole.items;
  std::vector<CountRange> ranges = certificate.ranges(items, incumbent);
  const std::vector<double> early =
      underestimates(relaxation, relaxation.by_alpha, &Piece::alpha,
                     [&](std::size_t i) { return ranges[i].least * items[i].p; });
  const std::vector<double> tardy =
      underestimates(relaxation, relaxation.by_beta, &Piece::beta,
                     [&](std::size_t i) { return (items[i].count - ranges[i].most) * items[i].p; });

  std::vector<Cost> bounds(items.size(), kCostLimit);
  for (std::size_t i = 0; i < items.size(); ++i) {
    const Item& job = items[i];
    if (job.p == 1) continue;
    const double reduced = certificate.to_cost(certificate.reduced[i]) /
                           static_cast<double>(relaxation.pieces[i].length);
    const double each_early = early[i] + std::max(reduced, 0.0);
    const double each_tardy = tardy[i] + std::max(-reduced, 0.0);
    // The excess is concave in the straddler's position, so it is least at an end of the range:
    // with just one time unit early, or just one tardy.
    const auto rest = static_cast<double>(job.p - 1);
    const double own =
        static_cast<double>(job.alpha + job.beta) * rest / static_cast<double>(2 * job.p);
    bounds[i] = certificate.least_cost_with(own + std::max(each_early, each_tardy) +
                                            rest * std::min(each_early, each_tardy));
    if (bounds[i] >= incumbent) continue;
    // Reduced-cost fixing assumed whole jobs. A straddler is partly on each side, so its type's
    // range widens by one.
    ranges[i] = {std::max<Count>(ranges[i].least - 1, 0), std::min(ranges[i].most + 1, job.count)};
  }

  Straddlers straddlers{whole.decided(ranges), {}};
  for (std::size_t item = 0; item < straddlers.base.items.size(); ++item) {
    const Cost bound = bounds[straddlers.base.items[item].type];
    if (bound < incumbent) straddlers.candidates.push_back({item, bound});
  }
  std::stable_sort(straddlers.candidates.begin(), straddlers.candidates.end(),
                   [](auto& a, auto& b) { return a.bound < b.bound; });
  return straddlers;
}

}  // namespace mega::exact::common
