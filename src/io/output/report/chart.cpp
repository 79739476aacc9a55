#include "io/output/report/chart.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/output/report/html.hpp"
#include "io/text/strings.hpp"

namespace mega {
namespace {

constexpr double kChartWidth = 1000;
constexpr double kRightMargin = 50;
constexpr double kTopMargin = 10;
constexpr double kBottomMargin = 40;

std::string tick_text(double value) {
  const bool plain = value == 0 || (value >= 1e-4 && value < 1e9);
  return plain ? grouped(fmt::format("{:.9g}", value)) : fmt::format("{:.4g}", value);
}

std::string tooltip_of(std::string_view text) {
  return text.empty() ? "" : fmt::format("<title>{}</title>", escaped(text));
}

}  // namespace

double Axis::share(double value) const {
  const auto along = [this](double v) { return scale == Scale::kLogarithmic ? std::log10(v) : v; };
  if (!(high > low)) return 0.5;
  return (along(std::clamp(value, low, high)) - along(low)) / (along(high) - along(low));
}

std::vector<double> Axis::ticks() const {
  if (scale == Scale::kBare) return {};
  if (!(high > low)) return {low};
  const bool logarithmic = scale == Scale::kLogarithmic;
  const double from = logarithmic ? std::log10(low) : low;
  const double to = logarithmic ? std::log10(high) : high;
  const double rough = (to - from) / 7;
  const double power = std::pow(10, std::floor(std::log10(rough)));
  double step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : rough > power ? 2 : 1);
  if (scale != Scale::kLinear) step = std::max(step, 1.0);

  std::vector<double> values;
  for (int i = 0; i < 10; ++i) {
    const double at = (std::ceil(from / step - 1e-9) + i) * step + 0.0;
    if (at <= to + 1e-9 * step) values.push_back(logarithmic ? std::pow(10, at) : at);
  }
  return values;
}

Chart::Chart(Axis x, Axis y, double height, double left_margin)
    : x_(std::move(x)),
      y_(std::move(y)),
      height_(height + kTopMargin + kBottomMargin),
      left_(left_margin) {}

Point Chart::pixel(Point at) const {
  return {left_ + x_.share(at.x) * (kChartWidth - left_ - kRightMargin),
          kTopMargin + (1 - y_.share(at.y)) * (height_ - kTopMargin - kBottomMargin)};
}

void Chart::box(Point from, Point to, std::string_view style, std::string_view tooltip,
                std::string_view id) {
  constexpr double kVisible = 1.5;
  const Point a = pixel(from);
  const Point b = pixel(to);
  marks_ += fmt::format(
      R"(<rect{} class="{}" x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}">{}</rect>)"
      "\n",
      id.empty() ? "" : fmt::format(R"( id="{}")", id), style, std::min(a.x, b.x),
      std::min(a.y, b.y), std::max(std::abs(b.x - a.x), kVisible),
      std::max(std::abs(b.y - a.y), kVisible), tooltip_of(tooltip));
}

void Chart::dot(Point at, double radius, std::string_view style, std::string_view tooltip) {
  const Point centre = pixel(at);
  marks_ += fmt::format(R"(<circle class="{}" cx="{:.1f}" cy="{:.1f}" r="{}">{}</circle>)"
                        "\n",
                        style, centre.x, centre.y, radius, tooltip_of(tooltip));
}

void Chart::line(const std::vector<Point>& points, std::string_view style) {
  marks_ += fmt::format(R"(<polyline class="{}" points=")", style);
  for (const Point& point : points)
    marks_ += fmt::format("{:.1f},{:.1f} ", pixel(point).x, pixel(point).y);
  marks_ += "\"/>\n";
}

double Chart::width_within(double left_margin) { return kChartWidth - left_margin - kRightMargin; }

void Chart::box_label(Point from, Point to, std::string_view text) {
  constexpr double kLineHeight = 11;
  const Point a = pixel(from);
  const Point b = pixel(to);
  const double width =
      kLetterWidth *
      static_cast<double>(std::ssize(text) - std::ranges::count_if(text, continues_character));
  double& free_from = free_from_[a.y];
  const double middle = (a.x + b.x) / 2;
  const double y = (a.y + b.y) / 2;
  if (width + 4 <= b.x - a.x && free_from <= middle - width / 2) {
    labels_ +=
        fmt::format(R"(<text class="inside" x="{:.1f}" y="{:.1f}" text-anchor="middle">{}</text>)",
                    middle, y + 4, escaped(text));
    free_from = middle + width / 2;
    return;
  }
  const double x = std::max(middle, free_from + kLineHeight / 2);
  const double height = std::abs(b.y - a.y) - 2;
  labels_ += fmt::format(
      R"svg(<text class="inside" transform="translate({:.1f} {:.1f}) rotate(-90)" text-anchor="middle"{}>{}</text>)svg",
      x + 4, y,
      width > height
          ? fmt::format(R"( textLength="{:.0f}" lengthAdjust="spacingAndGlyphs")", height)
          : "",
      escaped(text));
  free_from = x + kLineHeight / 2;
}

void Chart::row_label(double y, std::string_view text) {
  marks_ += fmt::format(R"(<text x="{}" y="{:.1f}" text-anchor="end">{}</text>)", left_ - 8,
                        pixel({0, y}).y + 4, escaped(text));
}

std::string Chart::svg(std::string_view description) const {
  const double bottom = height_ - kBottomMargin;
  std::string out = fmt::format(R"(<svg viewBox="0 0 {} {}" role="img" aria-label="{}">)",
                                kChartWidth, height_, escaped(description));
  std::vector<std::pair<double, std::string>> marks = x_.marks;
  for (const double tick : x_.ticks()) marks.emplace_back(tick, tick_text(tick));
  for (const auto& [tick, text] : marks) {
    out += fmt::format(
        R"(<path class="grid" d="M{0:.1f} {1}V{2}"/><text x="{0:.1f}" y="{3}" text-anchor="middle">{4}</text>)",
        pixel({tick, 0}).x, kTopMargin, bottom, bottom + 16, escaped(text));
  }
  for (const double tick : y_.ticks()) {
    const double y = pixel({0, tick}).y;
    const bool is_zero = y_.scale == Axis::Scale::kLogarithmic && y_.share(tick) < 1e-9;
    out += fmt::format(
        R"(<path class="grid" d="M{} {:.1f}H{}"/><text x="{}" y="{:.1f}" text-anchor="end">{}</text>)",
        left_, y, kChartWidth - kRightMargin, left_ - 8, y + 4, tick_text(is_zero ? 0 : tick));
  }
  out += fmt::format(R"(<text x="{}" y="{}" text-anchor="middle">{}</text>)",
                     (left_ + kChartWidth - kRightMargin) / 2, height_ - 4, escaped(x_.label));
  out += fmt::format(
      R"svg(<text transform="translate(11 {}) rotate(-90)" text-anchor="middle">{}</text>)svg",
      (kTopMargin + bottom) / 2, escaped(y_.label));
  return out + '\n' + marks_ + labels_ + "</svg>";
}

}  // namespace mega
