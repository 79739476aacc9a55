#pragma once

#include <span>
#include <utility>
#include <vector>

namespace mega::exact::general {

/// Shor's r-algorithm, which maximises a concave function that has kinks. It follows a direction
/// until the function stops rising, and then shrinks the space across the kink that it met. So it
/// learns to move along ridges, where plain subgradient steps zigzag.
class SpaceDilation {
 public:
  /// `metric` is symmetric and positive definite. It turns a subgradient into a first direction.
  /// Each kink shrinks the space by the factor `dilation`.
  SpaceDilation(std::vector<double> start, std::vector<double> metric, double dilation)
      : point_(std::move(start)), metric_(std::move(metric)), dilation_(dilation) {}

  /// Where the next subgradient is wanted.
  [[nodiscard]] const std::vector<double>& point() const { return point_; }
  /// `shortfall` is how far the function may still rise. It sets the length of a first step.
  void step(std::span<const double> subgradient, double shortfall);
  /// Goes on from another point, with the metric that it has learnt.
  void jump_to(std::vector<double> point);

 private:
  [[nodiscard]] std::vector<double> times_metric(std::span<const double> vector) const;
  void turn(std::span<const double> subgradient);

  std::vector<double> point_;
  std::vector<double> metric_;  ///< Symmetric, n by n.
  double dilation_;
  std::vector<double> last_subgradient_;
  std::vector<double> last_product_;  ///< The metric times that.
  std::vector<double> direction_;
  double step_ = 0;
};

}  // namespace mega::exact::general
