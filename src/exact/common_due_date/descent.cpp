#include "exact/common_due_date/descent.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

namespace mega::exact::common {
namespace {

using Vector = std::vector<double>;

/// Minimises f over u, the early time of each piece, subject to 0 ≤ u ≤ length and Σu = capacity.
/// One extra piece without cost is the slack variable for capacity that stays unused.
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
      u_[i] = items[i].fraction * length_[i];
    }
    length_[size_] = relaxation.fills_capacity ? 0 : static_cast<double>(relaxation.capacity);
  }

  /// Frank-Wolfe with exact line search. It gets near the minimum in a few O(n) steps, but each
  /// step is a convex combination, so no variable ever lands exactly on a bound.
  void frank_wolfe(int steps) {
    constexpr int kPassesEach = 8;
    Vector vertex(size_ + 1);
    Vector vertex_slope(size_ + 1);
    evaluate(u_, slope_);
    linear_oracle(u_);
    value_ = evaluate(u_, slope_);
    for (int step = 0; step < steps && may_work(kPassesEach); ++step) {
      linear_oracle(vertex);
      evaluate(vertex, vertex_slope);
      double gain = 0;
      double curvature = 0;
      for (std::size_t i = 0; i < size_; ++i) {
        gain += slope_[i] * (u_[i] - vertex[i]);
        curvature += (vertex_slope[i] - slope_[i]) * (vertex[i] - u_[i]);
      }
      if (close_enough(gain)) return;
      const double t = curvature > gain ? gain / curvature : 1;
      for (std::size_t i = 0; i < size_; ++i) {
        u_[i] += t * (vertex[i] - u_[i]);
        slope_[i] += t * (vertex_slope[i] - slope_[i]);
      }
      value_ -= t * (gain - t * curvature / 2);
    }
  }

  /// Rounds the variables that Frank-Wolfe left near a bound. pairwise_descent() would spend a step
  /// on each.
  void snap_to_bounds() {
    constexpr double kTolerance = 0.05;
    for (std::size_t i = 0; i < size_; ++i) {
      if (u_[i] < kTolerance * length_[i]) u_[i] = 0;
      if (u_[i] > (1 - kTolerance) * length_[i]) u_[i] = length_[i];
    }
  }

  /// Sequential minimal optimisation, as in SVM solvers: each O(n) step moves early time from one
  /// piece to another, which keeps Σu, and minimises f exactly along that line.
  void pairwise_descent() {
    restore_capacity();
    for (std::size_t step = 0; step < 100 + 30 * size_ && may_work(1); ++step) {
      std::size_t up = 0;
      double lowest = std::numeric_limits<double>::infinity();
      for (std::size_t i = 0; i <= size_; ++i) {
        if (slope_[i] < lowest && u_[i] < length_[i]) lowest = slope_[up = i];
      }
      const Move move = best_move_to(up, lowest);
      if (move.gain <= 0 || (step % 4 == 0 && close_enough(duality_gap(move.multiplier)))) return;
      shift(up, move);
    }
  }

  void write_fractions(std::span<Item> items) const {
    for (std::size_t i = 0; i < size_; ++i)
      items[i].fraction = std::clamp(u_[i] / length_[i], 0.0, 1.0);
  }

  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  struct Move {
    std::size_t from = 0;
    double amount = 0;
    double gain = 0;
    double multiplier = 0;  ///< The mean of the two slopes: an estimate of the dual.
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
        const double half_slope = ratio[i] * ahead + behind;
        slope[i] += sign * half_slope;
        value += half_slope * amount(i) / 2;
      }
    };
    add_side(relaxation_.by_alpha, a_, 1, [&](std::size_t i) { return u[i]; });
    add_side(relaxation_.by_beta, b_, -1, [&](std::size_t i) { return length_[i] - u[i]; });
    return value;
  }

  /// Frank-Wolfe's oracle: the feasible point that minimises the tangent, a continuous knapsack.
  void linear_oracle(Vector& vertex) const {
    const double cut = -capacity_multiplier(relaxation_, std::span(slope_).first(size_));
    auto capacity = static_cast<double>(relaxation_.capacity);
    for (std::size_t i = 0; i < size_; ++i)
      capacity -= vertex[i] = slope_[i] < cut ? length_[i] : 0;
    for (std::size_t i = 0; i < size_ && capacity > 0; ++i) {
      if (slope_[i] == cut) capacity -= vertex[i] = std::min(capacity, length_[i]);
    }
  }

  /// Restores Σu = capacity after branching or rounding, at the cheapest slopes.
  void restore_capacity() {
    double excess =
        std::accumulate(u_.begin(), u_.end() - 1, -static_cast<double>(relaxation_.capacity));
    u_[size_] = std::clamp(-excess, 0.0, length_[size_]);
    excess += u_[size_];
    value_ = evaluate(u_, slope_);
    if (std::abs(excess) <= 1e-13 * static_cast<double>(relaxation_.capacity)) return;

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

  /// The piece to take time from, for piece `up` of slope `lowest`: the one with the largest gain,
  /// (difference of slopes)² / curvature.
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
    best.multiplier = lowest + best_rise / 2;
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

  /// f minus the Lagrangian bound that its tangent gives with this multiplier.
  [[nodiscard]] double duality_gap(double multiplier) const {
    double gain = 0;
    for (std::size_t i = 0; i <= size_; ++i) {
      gain += std::max((slope_[i] - multiplier) * u_[i],
                       (multiplier - slope_[i]) * (length_[i] - u_[i]));
    }
    return gain;
  }

  /// Whether more steps could not change what the bound prunes. Below the incumbent the bound
  /// should be within 3% of the gap; above it, it only has to stay above.
  [[nodiscard]] bool close_enough(double duality_gap) const {
    const double floor = std::max(0.01, 1e-14 * std::abs(value_));
    if (!limits_.incumbent) return duality_gap <= floor;
    const double gap = static_cast<double>(*limits_.incumbent) - 1 - value_;
    return duality_gap <= std::max(floor, gap > 0 ? 0.03 * gap : -0.9 * gap);
  }

  /// Charges `passes` over all pieces to the budget, and says whether it allowed them.
  bool may_work(int passes) {
    constexpr std::int64_t kWorkBetweenChecks = 1 << 20;
    const std::int64_t before = work_;
    work_ += passes * static_cast<std::int64_t>(size_);
    if (before / kWorkBetweenChecks != work_ / kWorkBetweenChecks && stopper_.cut_short())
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
  // pairwise_descent() takes O(n) steps of O(n). Where the budget is below n², Frank-Wolfe has to
  // do.
  const auto size = static_cast<std::int64_t>(items.size());
  const bool affordable = size * size <= limits.work;
  Descent descent(relaxation, items, limits, stopper);
  if (limits.cold_start) descent.frank_wolfe(affordable ? 30 : 300);
  if (limits.cold_start && affordable) descent.snap_to_bounds();
  if (!limits.cold_start || affordable) descent.pairwise_descent();
  descent.write_fractions(items);
  return descent.work();
}

}  // namespace mega::exact::common
