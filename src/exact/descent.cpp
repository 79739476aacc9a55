#include "exact/descent.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

namespace mega::exact {
namespace {

using Vector = std::vector<double>;

/// Works on u, the early time of each piece. A last piece without cost takes up unused room, so
/// that Σu is constant.
class Descent {
 public:
  Descent(const Relaxation& relaxation, std::span<const Item> items, const DescentLimits& limits,
          const Stopper& stopper)
      : relaxation_(relaxation), size_(items.size()), limits_(limits), stopper_(stopper) {
    for (Vector* column : {&length_, &a_, &b_, &linear_, &u_, &slope_}) column->resize(size_ + 1);
    offset_ = static_cast<double>(relaxation.constant);
    for (std::size_t i = 0; i < size_; ++i) {
      const Piece& piece = relaxation.pieces[i];
      length_[i] = static_cast<double>(piece.length);
      a_[i] = static_cast<double>(piece.alpha) / length_[i];
      b_[i] = static_cast<double>(piece.beta) / length_[i];
      linear_[i] = static_cast<double>(piece.twice_early - piece.twice_tardy) / 2 / length_[i];
      offset_ += static_cast<double>(piece.twice_tardy) / 2;
      u_[i] = items[i].share * length_[i];
    }
    length_[size_] = relaxation.fills_room ? 0 : static_cast<double>(relaxation.room);
  }

  /// Frank-Wolfe. It finds the large-scale shape in a few O(n) steps, but never ends on a bound.
  void approach(int steps) {
    constexpr int kPassesEach = 8;
    Vector corner(size_ + 1);
    Vector corner_slope(size_ + 1);
    evaluate(u_, slope_);
    best_corner(u_);
    value_ = evaluate(u_, slope_);
    for (int step = 0; step < steps && may_work(kPassesEach); ++step) {
      best_corner(corner);
      evaluate(corner, corner_slope);
      double gain = 0;
      double curvature = 0;
      for (std::size_t i = 0; i < size_; ++i) {
        gain += slope_[i] * (u_[i] - corner[i]);
        curvature += (corner_slope[i] - slope_[i]) * (corner[i] - u_[i]);
      }
      if (close_enough(gain)) return;
      const double t = curvature > gain ? gain / curvature : 1;
      for (std::size_t i = 0; i < size_; ++i) {
        u_[i] += t * (corner[i] - u_[i]);
        slope_[i] += t * (corner_slope[i] - slope_[i]);
      }
      value_ -= t * (gain - t * curvature / 2);
    }
  }

  /// Each crumb that Frank-Wolfe left would cost polish() a step.
  void sweep_up_crumbs() {
    constexpr double kCrumb = 0.05;
    for (std::size_t i = 0; i < size_; ++i) {
      if (u_[i] < kCrumb * length_[i]) u_[i] = 0;
      if (u_[i] > (1 - kCrumb) * length_[i]) u_[i] = length_[i];
    }
  }

  /// Moves time between two pieces at once, as an SVM solver does: O(n) a step, and exact.
  void polish() {
    fit_room();
    for (std::size_t step = 0; step < 100 + 30 * size_ && may_work(1); ++step) {
      std::size_t up = 0;
      double lowest = std::numeric_limits<double>::infinity();
      for (std::size_t i = 0; i <= size_; ++i) {
        if (slope_[i] < lowest && u_[i] < length_[i]) lowest = slope_[up = i];
      }
      const Move move = best_move_to(up, lowest);
      if (move.gain <= 0 || (step % 4 == 0 && close_enough(unclaimed_gain(move.price)))) return;
      shift(up, move);
    }
  }

  void write_shares(std::span<Item> items) const {
    for (std::size_t i = 0; i < size_; ++i)
      items[i].share = std::clamp(u_[i] / length_[i], 0.0, 1.0);
  }

  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  struct Move {
    std::size_t from = 0;
    double amount = 0;
    double gain = 0;
    double price = 0;  ///< The slope at which the two pieces meet.
  };

  /// f at `u`, and its gradient, by prefix sums along the two orders.
  double evaluate(const Vector& u, Vector& slope) const {
    double value = offset_ + std::inner_product(u.begin(), u.end(), linear_.begin(), 0.0);
    slope = linear_;
    const auto add_side = [&](const auto& order, const Vector& ratio, double sign, auto amount) {
      double behind = 0;
      for (std::size_t i = 0; i < size_; ++i) behind += ratio[i] * amount(i);
      double ahead = 0;
      for (const std::uint32_t i : order) {
        ahead += amount(i);
        behind -= ratio[i] * amount(i);
        const double pull = ratio[i] * ahead + behind;
        slope[i] += sign * pull;
        value += pull * amount(i) / 2;
      }
    };
    add_side(relaxation_.by_alpha, a_, 1, [&](std::size_t i) { return u[i]; });
    add_side(relaxation_.by_beta, b_, -1, [&](std::size_t i) { return length_[i] - u[i]; });
    return value;
  }

  /// The feasible point that the present slopes like best.
  void best_corner(Vector& corner) const {
    const double cut = -price_of_room(relaxation_, std::span(slope_).first(size_));
    auto room = static_cast<double>(relaxation_.room);
    for (std::size_t i = 0; i < size_; ++i) room -= corner[i] = slope_[i] < cut ? length_[i] : 0;
    for (std::size_t i = 0; i < size_ && room > 0; ++i) {
      if (slope_[i] == cut) room -= corner[i] = std::min(room, length_[i]);
    }
  }

  /// Restores Σu = room after branching or rounding, at the cheapest slopes.
  void fit_room() {
    double excess =
        std::accumulate(u_.begin(), u_.end() - 1, -static_cast<double>(relaxation_.room));
    u_[size_] = std::clamp(-excess, 0.0, length_[size_]);
    excess += u_[size_];
    value_ = evaluate(u_, slope_);
    if (std::abs(excess) <= 1e-13 * static_cast<double>(relaxation_.room)) return;

    const bool shed = excess > 0;
    std::vector<std::uint32_t> movable;
    for (std::uint32_t i = 0; i < size_; ++i) {
      if (shed ? u_[i] > 0 : u_[i] < length_[i]) movable.push_back(i);
    }
    std::sort(movable.begin(), movable.end(), [&](std::uint32_t i, std::uint32_t j) {
      return shed ? slope_[i] > slope_[j] : slope_[i] < slope_[j];
    });
    for (const std::uint32_t i : movable) {
      const double moved = std::clamp(excess, u_[i] - length_[i], u_[i]);
      u_[i] = moved == u_[i] - length_[i] ? length_[i] : u_[i] - moved;
      excess -= moved;
    }
    value_ = evaluate(u_, slope_);
  }

  [[nodiscard]] Move best_move_to(std::size_t up, double lowest) const {
    Move best;
    double best_rise = 0;
    double best_curvature = 1;
    for (std::size_t i = 0; i <= size_; ++i) {
      const double rise = u_[i] > 0 ? std::max(slope_[i] - lowest, 0.0) : 0;
      const double curvature = std::abs(a_[i] - a_[up]) + std::abs(b_[i] - b_[up]) + 1e-30;
      if (rise * rise * best_curvature > best_rise * best_rise * curvature) {
        best.from = i;
        best_rise = rise;
        best_curvature = curvature;
      }
    }
    best.amount = std::min({best_rise / best_curvature, u_[best.from], length_[up] - u_[up]});
    best.gain = best.amount * (best_rise - best.amount * best_curvature / 2);
    best.price = lowest + best_rise / 2;
    return best;
  }

  void shift(std::size_t up, const Move& move) {
    const double amount = move.amount;
    u_[up] = amount == length_[up] - u_[up] ? length_[up] : u_[up] + amount;
    u_[move.from] -= amount;
    value_ -= move.gain;
    const double a_up = a_[up];
    const double b_up = b_[up];
    const double a_from = a_[move.from];
    const double b_from = b_[move.from];
    for (std::size_t i = 0; i < size_; ++i) {
      slope_[i] += amount * ((std::min(a_[i], a_up) - std::min(a_[i], a_from)) +
                             (std::min(b_[i], b_up) - std::min(b_[i], b_from)));
    }
  }

  /// How far a certificate at this point would lie below f, at most.
  [[nodiscard]] double unclaimed_gain(double price) const {
    double gain = 0;
    for (std::size_t i = 0; i <= size_; ++i) {
      gain += std::max((slope_[i] - price) * u_[i], (price - slope_[i]) * (length_[i] - u_[i]));
    }
    return gain;
  }

  [[nodiscard]] bool close_enough(double unclaimed) const {
    const double floor = std::max(0.01, 1e-14 * std::abs(value_));
    if (!limits_.incumbent) return unclaimed <= floor;
    const double gap = static_cast<double>(*limits_.incumbent) - 1 - value_;
    return unclaimed <= std::max(floor, gap > 0 ? 0.03 * gap : -0.9 * gap);
  }

  bool may_work(int passes) {
    constexpr std::int64_t kBetweenLooks = 1 << 20;
    const std::int64_t before = work_;
    work_ += passes * static_cast<std::int64_t>(size_);
    if (before / kBetweenLooks != work_ / kBetweenLooks && stopper_.cut_short())
      work_ = limits_.work + 1;
    return work_ <= limits_.work;
  }

  const Relaxation& relaxation_;
  std::size_t size_;
  const DescentLimits& limits_;
  const Stopper& stopper_;
  Vector length_;
  Vector a_;
  Vector b_;
  Vector linear_;
  Vector u_;
  Vector slope_;
  double offset_;
  double value_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace

std::int64_t descend(const Relaxation& relaxation, std::span<Item> items,
                     const DescentLimits& limits, const Stopper& stopper) {
  // polish() needs a few steps for each piece, which beyond some size no budget pays for.
  const auto size = static_cast<std::int64_t>(items.size());
  const bool affordable = size * size <= limits.work;
  Descent descent(relaxation, items, limits, stopper);
  if (limits.cold) descent.approach(affordable ? 30 : 300);
  if (limits.cold && affordable) descent.sweep_up_crumbs();
  if (!limits.cold || affordable) descent.polish();
  descent.write_shares(items);
  return descent.work();
}

}  // namespace mega::exact
