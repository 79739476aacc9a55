#include "io/output/summary_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "io/output/report/chart.hpp"
#include "io/output/report/html.hpp"
#include "io/text/csv.hpp"
#include "io/text/strings.hpp"

namespace mega {
namespace {

using TextRows = std::vector<std::vector<std::string>>;

/// One statistic, and how a table for people shows it.
struct Column {
  const char* key;
  const char* heading;
  int decimals = 0;
  double factor = 1;
};

constexpr Column kGapColumn{"mean_gap", "gap %", 4, 100};
constexpr Column kTimeToBestColumn{"mean_seconds_to_best", "s to best", 3};
constexpr Column kGainColumn{"mean_improvement_percent", "gain %", 3};

/// Calls visit(column, value) for each statistic.
template <class Visit>
void for_each_statistic(const GroupSummary& group, Visit visit) {
  visit(Column{"runs", "runs"}, group.runs);
  visit(Column{"mean_cost", "mean cost", 1}, group.mean_cost);
  visit(Column{"best_cost", "best"}, group.best_cost);
  visit(Column{"stdev_cost", "st. dev.", 1}, group.stdev_cost);
  visit(kGapColumn, group.mean_gap);
  visit(Column{"share_proven", "proven %", 0, 100}, group.share_proven);
  visit(Column{"mean_generations", "gens"}, group.mean_generations);
  visit(Column{"mean_generations_to_best", "gens to best"}, group.mean_generations_to_best);
  visit(Column{"mean_seconds", "s", 3}, group.mean_seconds);
  visit(kTimeToBestColumn, group.mean_seconds_to_best);
  if (group.without_schedule)
    visit(Column{"without_schedule", "no schedule"}, *group.without_schedule);
  if (!group.comparison) return;
  visit(Column{"better", "better"}, group.comparison->better);
  visit(Column{"equal", "equal"}, group.comparison->equal);
  visit(Column{"worse", "worse"}, group.comparison->worse);
  visit(kGainColumn, group.comparison->mean_improvement_percent);
}

std::string readable(const Column& column, std::optional<double> value) {
  return value ? fmt::format("{:.{}f}", *value * column.factor, column.decimals) : "-";
}
std::string readable(const Column& /*column*/, const std::optional<Decimal>& value) {
  return value ? value->text() : "-";
}

std::string plain_text(const Json& value) {
  return value.is_string() ? value.get<std::string>() : dump_compact(value);
}

std::string last_word(const std::string& key) { return key.substr(key.rfind('.') + 1); }

TextRows readable_table(Summary summary) {
  TextRows table(1);
  for (const GroupSummary& group : summary) {
    std::vector<std::string> headings;
    std::vector<std::string> cells;
    for (const auto& [key, value] : group.coordinates.items()) {
      headings.push_back(last_word(key));
      cells.push_back(value.is_null() ? "-" : printable(plain_text(value), 40));
    }
    for_each_statistic(group, [&](const Column& column, const auto& value) {
      headings.emplace_back(column.heading);
      cells.push_back(readable(column, value));
    });
    table.front() = std::move(headings);
    table.push_back(std::move(cells));
  }
  return table;
}

std::string group_label(const GroupSummary& group) {
  std::string label;
  for (const auto& [key, value] : group.coordinates.items()) {
    label += fmt::format("{}{} {}", label.empty() ? "" : ", ", last_word(key), plain_text(value));
  }
  return label.empty() ? "all runs" : printable(label, 70);
}

std::string bar_chart(Summary summary, const Column& column,
                      const std::function<double(const GroupSummary&)>& value_of,
                      const char* heading, const char* explanation) {
  constexpr std::size_t kMostGroups = 100;
  if (summary.empty()) return {};
  const std::size_t count = std::min(summary.size(), kMostGroups);
  std::vector<double> values;
  std::size_t longest = 0;
  for (const GroupSummary& group : summary.first(count)) {
    values.push_back(value_of(group) * column.factor);
    longest = std::max(longest, group_label(group).size());
  }
  const auto [low, high] = std::minmax_element(values.begin(), values.end());
  const auto rows = static_cast<double>(count);
  Chart chart(
      {column.heading, std::min(*low, 0.0), *high == 0 && *low == 0 ? 1 : std::max(*high, 0.0)},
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

Json summary_json(Summary summary) {
  Json rows = Json::array();
  for (const GroupSummary& group : summary) {
    Json& row = rows.emplace_back(group.coordinates);
    for_each_statistic(group, [&](const Column& column, const auto& value) {
      row[column.key] = value_json(value);
    });
  }
  return rows;
}

std::string summary_text(Summary summary) {
  if (summary.empty()) return "No run has finished.\n";
  const TextRows table = readable_table(summary);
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

std::string summary_csv(Summary summary) {
  const Json rows = summary_json(summary);
  std::string text;
  const auto add_line = [&](const Json& row, auto cell) {
    for (const auto& [key, value] : row.items()) text += cell(key, value) + ',';
    text.back() = '\n';
  };
  if (!summary.empty())
    add_line(rows[0], [](const std::string& key, const Json& /*value*/) { return key; });
  for (const Json& row : rows) {
    add_line(row, [](const std::string& /*key*/, const Json& value) {
      return value.is_null() ? "" : number_text(value).value_or(csv_cell(plain_text(value)));
    });
  }
  return text;
}

std::string summary_html(const std::string& title, Summary summary) {
  std::string body =
      html_section("Summary", "Runs are grouped by every swept key except k and the seed.",
                   html_table(readable_table(summary)));
  body += bar_chart(
      summary, kGapColumn, [](auto& group) { return group.mean_gap.value_or(0); },
      "Gap to the lower bound", "The mean of (cost − bound) / cost.");
  if (!summary.empty() && summary.front().comparison) {
    const auto gain = [](auto& group) {
      return group.comparison->mean_improvement_percent.value_or(0);
    };
    body += bar_chart(summary, kGainColumn, gain, "Against the reference values",
                      "The mean of (reference − cost) / reference; more is better.");
  }
  body += bar_chart(summary, kTimeToBestColumn, &GroupSummary::mean_seconds_to_best,
                    "Time to the best schedule", "The mean, in seconds.");
  return html_page(title, body);
}

}  // namespace mega
