#pragma once

#include <map>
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
  /// In the units of its size.
  static constexpr double kLetterWidth = 6.6;
  static double width_within(double left_margin);

  Chart(Axis x, Axis y, double height, double left_margin = 70);

  void box(Point from, Point to, std::string_view style, std::string_view tooltip,
           std::string_view id = {});
  void dot(Point at, double radius, std::string_view style, std::string_view tooltip = {});
  void line(const std::vector<Point>& points, std::string_view style);
  /// Within the box from `from` to `to`, and turned upright if that is too narrow. Those of one row
  /// must come from left to right, and make way for each other.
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
  std::string labels_;                  ///< Above all marks.
  std::map<double, double> free_from_;  ///< Where the last label of each row ends.
};

}  // namespace mega
