#include "output/summary_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "output/chart.hpp"
#include "output/html.hpp"
#include "text/csv.hpp"

namespace mega {
namespace {

using Table = std::vector<std::vector<std::string>>;

struct Measure {
  const char* heading;
  int decimals;
  double factor = 1;
};

const Measure* measure_of(const std::string& key) {
  static const std::map<std::string, Measure> measures{
      {"runs", {"runs", 0}},
      {"mean_cost", {"mean cost", 1}},
      {"stdev_cost", {"st. dev.", 1}},
      {"mean_gap", {"gap %", 4, 100}},
      {"share_proven", {"proven %", 0, 100}},
      {"mean_generations", {"gens", 0}},
      {"mean_generations_to_best", {"gens to best", 0}},
      {"mean_seconds", {"s", 3}},
      {"mean_seconds_to_best", {"s to best", 3}},
      {"mean_improvement_percent", {"gain %", 3}}};
  const auto entry = measures.find(key);
  return entry == measures.end() ? nullptr : &entry->second;
}

std::string plain_text(const Json& value) {
  return value.is_string() ? value.get<std::string>() : dump_compact(value);
}

std::string short_name(const std::string& key) {
  if (const Measure* measure = measure_of(key)) return measure->heading;
  return key == "best_cost" ? "best" : key.substr(key.rfind('.') + 1);
}

Table readable_table(const Json& summary) {
  Table table(summary.size() + 1);
  for (std::size_t row = 0; row < summary.size(); ++row) {
    for (const auto& [key, value] : summary[row].items()) {
      if (row == 0) table[0].push_back(short_name(key));
      const Measure* measure = measure_of(key);
      table[row + 1].push_back(
          value.is_null() ? "-"
          : measure != nullptr
              ? fmt::format("{:.{}f}", as_double(value) * measure->factor, measure->decimals)
              : printable(plain_text(value), 40));
    }
  }
  return table;
}

std::string group_label(const Json& row) {
  std::string label;
  for (auto item = row.begin(); item.key() != "runs"; ++item) {
    label += fmt::format("{}{} {}", label.empty() ? "" : ", ", short_name(item.key()),
                         plain_text(*item));
  }
  return label.empty() ? "all runs" : printable(label, 70);
}

std::string bar_chart(const Json& summary, const std::string& key, const char* heading,
                      const char* explanation) {
  constexpr std::size_t kMostGroups = 100;
  if (summary.empty() || !summary[0].contains(key)) return {};
  const std::size_t count = std::min(summary.size(), kMostGroups);
  std::vector<double> values;
  std::size_t longest = 0;
  for (std::size_t row = 0; row < count; ++row) {
    values.push_back(
        summary[row][key].is_null() ? 0 : as_double(summary[row][key]) * measure_of(key)->factor);
    longest = std::max(longest, group_label(summary[row]).size());
  }
  const auto [low, high] = std::minmax_element(values.begin(), values.end());
  const auto rows = static_cast<double>(count);
  Chart chart(
      {short_name(key), std::min(*low, 0.0), *high == 0 && *low == 0 ? 1 : std::max(*high, 0.0)},
      {"", 0, rows, Axis::Scale::kBare}, 17 * rows, 20 + 6.5 * static_cast<double>(longest));
  for (std::size_t row = 0; row < count; ++row) {
    const double top = rows - static_cast<double>(row);
    chart.box({0, top - 0.15}, {values[row], top - 0.85}, values[row] < 0 ? "second" : "main",
              fmt::format("{:.6g}", values[row]));
    chart.row_label(top - 0.5, group_label(summary[row]));
  }
  return html_section(
      heading,
      explanation + (count < summary.size() ? fmt::format(" The first {} groups.", count) : ""),
      chart.svg(heading));
}

}  // namespace

std::string summary_text(const Json& summary) {
  if (summary.empty()) return "No run has finished.\n";
  const Table table = readable_table(summary);
  std::vector<std::size_t> widths(table[0].size());
  for (const auto& row : table) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const auto& row : table) {
    for (std::size_t i = 0; i < row.size(); ++i)
      text += fmt::format("{:>{}}{}", row[i], widths[i], i + 1 < row.size() ? "  " : "\n");
  }
  return text;
}

std::string summary_csv(const Json& summary) {
  std::string text;
  const auto add_line = [&](const Json& row, auto cell) {
    for (const auto& [key, value] : row.items()) text += cell(key, value) + ',';
    text.back() = '\n';
  };
  if (!summary.empty())
    add_line(summary[0], [](const std::string& key, const Json& /*value*/) { return key; });
  for (const Json& row : summary) {
    add_line(row, [](const std::string& /*key*/, const Json& value) {
      return value.is_null() ? "" : number_text(value).value_or(csv_cell(plain_text(value)));
    });
  }
  return text;
}

std::string summary_html(const std::string& title, const Json& summary) {
  return html_page(
      title, html_section("Summary", "Runs are grouped by every swept key except k and the seed.",
                          html_table(readable_table(summary))) +
                 bar_chart(summary, "mean_gap", "Gap to the lower bound",
                           "The mean of (cost − bound) / cost.") +
                 bar_chart(summary, "mean_improvement_percent", "Against the reference values",
                           "The mean of (reference − cost) / reference; more is better.") +
                 bar_chart(summary, "mean_seconds_to_best", "Time to the best schedule",
                           "The mean, in seconds."));
}

}  // namespace mega
