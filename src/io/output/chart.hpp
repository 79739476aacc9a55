#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace mega {

struct Axis {
  /// The foot of a logarithmic y axis stands for 0.
  enum class Scale { kLinear, kWhole, kLogarithmic, kBare };

  std::string label;
  double low = 0;
  double high = 1;
  Scale scale = Scale::kLinear;
  std::vector<std::pair<double, std::string>> marks{};  ///< Named ticks, for a bare x axis.

  /// From 0 at `low` to 1 at `high`; values beyond are drawn at the edge.
  [[nodiscard]] double share(double value) const;
  [[nodiscard]] std::vector<double> ticks() const;
};

struct Point {
  double x;
  double y;
};

/// An inline SVG plot. All strings are text; `style` is a class of the page.
class Chart {
 public:
  Chart(Axis x, Axis y, double height, double left_margin = 70);

  void box(Point from, Point to, std::string_view style, std::string_view tooltip);
  void dot(Point at, double radius, std::string_view style, std::string_view tooltip = {});
  void line(const std::vector<Point>& points, std::string_view style);
  /// Within the box from `from` to `to`, if it fits.
  void box_label(Point from, Point to, std::string_view text);
  /// In the left margin.
  void row_label(double y, std::string_view text);

  [[nodiscard]] std::string svg(std::string_view description) const;

 private:
  [[nodiscard]] Point pixel(Point at) const;

  Axis x_;
  Axis y_;
  double height_;
  double left_;
  std::string marks_;
};

}  // namespace mega
