#pragma once

#include <deque>
#include <span>
#include <vector>

#include "exact/general/plants/smoothed_dual.hpp"

namespace mega::exact::general {

/// Climbs a SmoothedDual by the limited-memory method of Broyden, Fletcher, Goldfarb and Shanno.
class QuasiNewton {
 public:
  using Point = SmoothedDual::Point;

  /// Goes on from there with what it has learnt of the curvature.
  void move_to(SmoothedDual& dual, std::vector<double> multipliers, double temperature);
  /// Tries one more point. Returns by how much the value rose.
  double step(SmoothedDual& dual);

  [[nodiscard]] const Point& point() const { return point_; }
  /// The inverse of the curvature, n by n, up to a factor.
  [[nodiscard]] std::vector<double> metric() const;

 private:
  using Vector = std::vector<double>;
  static constexpr std::size_t kMostSecants = 25;
  static constexpr double kFirstReach = 4;

  struct Secant {
    Vector move;  ///< In temperatures.
    Vector more_runs;
    double product;
  };

  [[nodiscard]] Vector first_guess(std::span<const double> gradient) const;
  [[nodiscard]] Vector direction(Vector gradient) const;

  Point point_;
  double temperature_ = 0;
  double reach_ = 0;  ///< How far most multipliers may move in one step, in temperatures.
  std::deque<Secant> secants_;
};

}  // namespace mega::exact::general
