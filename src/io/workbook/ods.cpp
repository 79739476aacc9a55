// OpenDocument spreadsheets. A cell stores its value in attributes, and what it shows as text.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <unordered_set>

#include "io/text/strings.hpp"
#include "io/text/words.hpp"
#include "io/workbook/formats.hpp"
#include "io/workbook/sheet_builder.hpp"

namespace mega::workbook {
namespace {

bool is_named(pugi::xml_node node, std::string_view names) { return is_among(node.name(), names); }

std::size_t count_of(pugi::xml_node node, const char* attribute) {
  return std::clamp<std::size_t>(node.attribute(attribute).as_ullong(1), 1, kMaxRows);
}

/// The cell's paragraphs, without its comments and drawings.
std::string shown_text(pugi::xml_node cell) {
  std::string text;
  for (const pugi::xml_node paragraph : cell.children("p")) {
    if (!text.empty()) text += '\n';
    for (pugi::xml_node node = paragraph.first_child(); node; node = next_node(node, paragraph)) {
      text += node.value();
      if (is_named(node, "s")) text.append(std::min<std::size_t>(count_of(node, "c"), 10), ' ');
      if (is_named(node, "tab line-break")) text += ' ';
    }
  }
  return text;
}

/// From ISO 8601's "PT01H30M00S".
double seconds_of(std::string_view duration) {
  double seconds = 0;
  for (const char* at = duration.begin(); at != duration.end(); ++at) {
    if (*at == 'P' || *at == 'T') continue;
    double part = NAN;
    at = std::from_chars(at, duration.end(), part).ptr;
    const std::size_t unit =
        at == duration.end() ? std::string_view::npos : std::string_view("DHMS").find(*at);
    if (unit == std::string_view::npos) return NAN;
    seconds += part * std::array{86'400, 3600, 60, 1}[unit];
  }
  return duration.starts_with('P') ? seconds : NAN;
}

Cell ods_value(pugi::xml_node cell) {
  const std::string_view type = cell.attribute("value-type").value();
  const std::string shown = shown_text(cell);
  const std::string_view formula = cell.attribute("formula").value();
  if (!formula.empty() && (shown.starts_with('#') || shown.starts_with("Err:"))) return {shown};
  if (const pugi::xml_attribute date = cell.attribute("date-value")) return {date.value()};
  if (const pugi::xml_attribute time = cell.attribute("time-value"))
    return duration_cell(seconds_of(time.value()));
  if (is_among(type, "float currency percentage") && cell.attribute("value")) {
    const std::size_t digits = shown.find_last_of("0123456789") + 1;
    const bool padded = shown.starts_with('0') && std::ranges::all_of(shown, is_digit);
    return number_cell(cell.attribute("value").value(), padded ? digits : 0, shown.substr(digits));
  }
  if (!formula.empty() && type.empty() && !cell.child("p"))
    return {std::string(formula), 0, Cell::kUncalculated};
  return {shown.empty() ? cell.attribute("string-value").value() : shown};
}

/// Returns how many rows it stands for.
std::size_t read_ods_row(pugi::xml_node row, std::size_t first_row, SheetBuilder& builder) {
  const std::size_t rows = count_of(row, "number-rows-repeated");
  bool any_filled = false;
  std::size_t column = 0;
  for (const pugi::xml_node node : row.children()) {
    if (!is_named(node, "table-cell covered-table-cell")) continue;
    const std::size_t columns = count_of(node, "number-columns-repeated");
    const Cell cell = is_named(node, "table-cell") ? ods_value(node) : Cell{};
    // Empty cells are repeated to the edge of the sheet.
    if (!trimmed(cell.text).empty()) {
      any_filled = true;
      builder.require_room(rows * columns);
      for (std::size_t k = 0; k < rows * columns; ++k)
        builder.set(first_row + k / columns, column + k % columns, cell);
      if (const std::size_t span = count_of(node, "number-rows-spanned"); span > 1)
        builder.merge_down(first_row, column, first_row + span - 1);
    }
    column += columns;
  }
  if (any_filled && is_among(row.attribute("visibility").value(), "collapse filter")) {
    for (std::size_t k = 0; k < rows; ++k) builder.hide(first_row + k);
  }
  return rows;
}

}  // namespace

std::vector<Sheet> read_ods(Archive& archive) {
  const pugi::xml_document document = archive.read("content.xml");
  const pugi::xml_node content = document.document_element();
  std::unordered_set<std::string> hidden_styles;
  for (const pugi::xml_node style : content.child("automatic-styles").children("style")) {
    if (!style.child("table-properties").attribute("display").as_bool(true))
      hidden_styles.insert(style.attribute("name").value());
  }

  std::vector<Sheet> sheets;
  for (const pugi::xml_node table : content.child("body").child("spreadsheet").children("table")) {
    SheetBuilder builder(archive, table.attribute("name").value(),
                         hidden_styles.contains(table.attribute("style-name").value()));
    std::size_t row = 0;
    for (pugi::xml_node node = table.first_child(); node;
         node = next_node(node, table,
                          is_named(node, "table-rows table-header-rows table-row-group"))) {
      if (is_named(node, "table-row")) row += read_ods_row(node, row, builder);
    }
    sheets.push_back(builder.finish());
  }
  return sheets;
}

}  // namespace mega::workbook
