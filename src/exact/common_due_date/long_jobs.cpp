#include "exact/common_due_date/long_jobs.hpp"

#include <algorithm>
#include <cmath>

#include "exact/common_due_date/certificate.hpp"

namespace mega::exact::common {
namespace {

constexpr double kTolerance = 0.02;  ///< In jobs.

double early_long_jobs(const Subproblem& subproblem) {
  double early = 0;
  for (const Item& item : subproblem.items) {
    if (subproblem.long_jobs.includes(item))
      early += item.fraction * static_cast<double>(item.count);
  }
  return early;
}

/// The derivative of the bound by the price.
double slope_of(const Subproblem& subproblem) {
  const LongJobs& long_jobs = subproblem.long_jobs;
  const auto least = static_cast<double>(long_jobs.early.least);
  const auto most = static_cast<double>(long_jobs.early.most);
  const double early = early_long_jobs(subproblem);
  if (long_jobs.price == 0) return early - std::clamp(early, least, most);
  return early - (long_jobs.price > 0 ? most : least);
}

struct Trial {
  double price;
  double bound;
  double slope;
};

}  // namespace

// The bound is concave in the price. Steps that aim beyond the incumbent go on until the slope
// turns, and then the secant method narrows the bracket.
PricedDescent descend_with_price(Subproblem& subproblem, Cost incumbent, std::int64_t work,
                                 const Stopper& stopper) {
  constexpr int kMostTrials = 8;
  constexpr double kLargestPrice = 0x1p61;
  const auto target = static_cast<double>(incumbent);
  std::int64_t spent = 0;
  std::optional<Trial> below;
  std::optional<Trial> above;
  for (int trials = 1;; ++trials) {
    const Relaxation relaxation(subproblem);
    spent += descend(relaxation, subproblem.items, {false, incumbent, work - spent}, stopper);
    const double slope = slope_of(subproblem);
    Certificate certificate(relaxation, subproblem.items);
    if (std::abs(slope) < kTolerance / 10 || trials == kMostTrials || spent >= work ||
        certificate.least_cost() >= incumbent)
      return {std::move(certificate), spent};

    const Trial now{static_cast<double>(subproblem.long_jobs.price),
                    certificate.to_cost(certificate.bound), slope};
    (slope > 0 ? below : above) = now;
    const double gap = target - now.bound;
    double price = now.price + 2 * gap / slope;
    if (below && above) {
      const double share = std::clamp(below->slope / (below->slope - above->slope), 0.1, 0.9);
      price = std::lerp(below->price, above->price, share);
      if ((price - now.price) * slope < 0.05 * gap) return {std::move(certificate), spent};
    } else if (price * now.price < 0) {
      price = 0;  // The bound has a kink there.
    }
    subproblem.long_jobs.price = std::llround(std::clamp(price, -kLargestPrice, kLargestPrice));
  }
}

std::optional<std::array<CountRange, 2>> split_long_jobs(const Subproblem& subproblem) {
  const auto [least, most] = subproblem.long_jobs.early;
  const double early = early_long_jobs(subproblem);
  const auto cut = static_cast<Count>(early);
  const double part = early - static_cast<double>(cut);
  if (cut < least || cut >= most || std::min(part, 1 - part) < kTolerance) return std::nullopt;
  const CountRange fewer{least, cut};
  const CountRange more{cut + 1, most};
  return part < 0.5 ? std::array{fewer, more} : std::array{more, fewer};
}

}  // namespace mega::exact::common
