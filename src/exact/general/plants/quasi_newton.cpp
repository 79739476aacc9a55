#include "exact/general/plants/quasi_newton.hpp"

#include <cmath>
#include <numeric>

#include "exact/general/relaxations/vectors.hpp"

namespace mega::exact::general {

void QuasiNewton::move_to(SmoothedDual& dual, std::vector<double> multipliers, double temperature) {
  point_ = dual.at(std::move(multipliers), temperature);
  temperature_ = temperature;
  reach_ = kFirstReach;
}

/// A job's runs are about exponential in its own multiplier, as in Sinkhorn's method. But jobs near
/// the same time compete for it, and their multipliers must move far together, each by its length.
/// So stretches of time of several widths each add a move of their own.
QuasiNewton::Vector QuasiNewton::first_guess(std::span<const double> gradient) const {
  const std::size_t n = gradient.size();
  Vector move(n);
  for (std::size_t j = 0; j < n; ++j) {
    const double runs = std::max(point_.runs[j], 0.01);
    move[j] = gradient[j] * (std::abs(runs - 1) < 0.01 ? 1 : std::log(runs) / (runs - 1));
  }
  const double span = std::ranges::max(point_.mean_ends);
  const double mean_length =
      std::accumulate(point_.lengths.begin(), point_.lengths.end(), 0.0) / static_cast<double>(n);
  double strength = 1;
  double width = std::max({2 * mean_length, span / static_cast<double>(n), 1.0});
  while (width < 4 * span) {
    Vector sums(static_cast<std::size_t>(span / width) + 2);
    Vector squares(sums.size(), 1e-9 + mean_length * mean_length);
    const auto for_each_knot = [&](const auto& visit) {
      for (std::size_t j = 0; j < n; ++j) {
        const double place = point_.mean_ends[j] / width;
        const auto knot = static_cast<std::size_t>(place);
        const double later = place - static_cast<double>(knot);
        visit(j, knot, point_.lengths[j] * (1 - later));
        visit(j, knot + 1, point_.lengths[j] * later);
      }
    };
    for_each_knot([&](std::size_t j, std::size_t knot, double part) {
      sums[knot] += part * gradient[j];
      squares[knot] += part * part;
    });
    for_each_knot([&](std::size_t j, std::size_t knot, double part) {
      move[j] += strength * part * sums[knot] / squares[knot];
    });
    strength *= 2;
    width *= 3;
  }
  return move;
}

QuasiNewton::Vector QuasiNewton::direction(Vector gradient) const {
  Vector shares(secants_.size());
  for (std::size_t k = secants_.size(); k-- > 0;) {
    shares[k] = dot(secants_[k].move, gradient) / secants_[k].product;
    add_multiple(gradient, -shares[k], secants_[k].more_runs);
  }
  double scale = 0.3;
  if (!secants_.empty()) {
    const Secant& last = secants_.back();
    scale = last.product / dot(last.more_runs, first_guess(last.more_runs));
  }
  Vector move(gradient.size());
  add_multiple(move, scale, first_guess(gradient));
  for (std::size_t k = 0; k < secants_.size(); ++k)
    add_multiple(move, shares[k] - dot(secants_[k].more_runs, move) / secants_[k].product,
                 secants_[k].move);
  return move;
}

double QuasiNewton::step(SmoothedDual& dual) {
  Vector gradient(point_.runs.size(), 1);
  add_multiple(gradient, -1, point_.runs);
  Vector move = direction(gradient);
  // A few jobs that want to move far must not hold all others back.
  Vector sizes(move.size());
  std::ranges::transform(move, sizes.begin(), [](double one) { return std::abs(one); });
  const auto large = sizes.end() - 1 - std::ssize(sizes) / 20;
  std::ranges::nth_element(sizes, large);
  const double wanted = *large;
  const double most = std::max(2 * std::min(wanted, reach_), std::min(reach_, 2.0));
  for (double& one : move)
    one = std::clamp(wanted > reach_ ? one * reach_ / wanted : one, -most, most);

  Vector multipliers = point_.multipliers;
  add_multiple(multipliers, temperature_, move);
  Point next = dual.at(std::move(multipliers), temperature_);
  Vector more_runs = next.runs;
  add_multiple(more_runs, -1, point_.runs);
  const double product = dot(move, more_runs);
  const double promised = dot(move, gradient);
  if (product > 1e-3 * promised && product > 1e-12)
    secants_.push_back({std::move(move), std::move(more_runs), product});
  if (secants_.size() > kMostSecants) secants_.pop_front();

  const double gain = next.value - point_.value;
  if (gain <= 0) {
    reach_ = std::min(reach_, std::max(wanted, most / 2)) / 2;
    return 0;
  }
  if (gain > 0.4 * promised * temperature_) reach_ = std::max(reach_, 2 * std::min(reach_, wanted));
  point_ = std::move(next);
  return gain;
}

std::vector<double> QuasiNewton::metric() const {
  const std::size_t n = point_.runs.size();
  Vector metric;
  metric.reserve(n * n);
  for (std::size_t j = 0; j < n; ++j) {
    Vector unit(n);
    unit[j] = 1;
    const Vector row = direction(std::move(unit));
    metric.insert(metric.end(), row.begin(), row.end());
  }
  return metric;
}

}  // namespace mega::exact::general
