#include "io/input/tables/side_tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "io/input/tables/header.hpp"
#include "io/input/tables/row_kinds.hpp"
#include "io/input/tables/summary_rows.hpp"
#include "io/text/strings.hpp"
#include "io/text/words.hpp"

namespace mega {
namespace {

struct SidePartNames {
  std::string_view words;  ///< For people.
  std::string_view keys;
};

/// In the order of SideTable::Part.
constexpr auto kSidePartNames = std::to_array<SidePartNames>({
    {"the machine", ""},
    {"its speed",
     "speed speedfactor relativespeed factor efficiency geschwindigkeit faktor vitesse velocidad "
     "velocidade"},
    {"available from",
     "availablefrom available freefrom readyfrom busyuntil verfugbarab verfuegbarab "
     "disponibleapartirde disponibledesde"},
    {"down from",
     "downfrom downstart downtimefrom downtimestart maintenancefrom maintenancestart stoppedfrom "
     "unavailablefrom wartungvon wartungab stillstandvon"},
    {"down until",
     "downuntil downto downend downtimeuntil downtimeto downtimeend maintenanceuntil maintenanceto "
     "maintenanceend stoppeduntil unavailableuntil unavailableto wartungbis stillstandbis"},
    {"the family before", "from from* before previous* von de desde start"},
    {"the family after",
     "to tofamily toproduct totool toitem after next* nach bis until vers a hasta para end"},
    {"the set-up's time", ""},
    {"the set-up's cost",
     "cost* setupcost* changeovercost* kosten rustkosten cout costo coste custo"},
    {"not read", ""},
});

SideTable::Part part_of(const Heading& heading) {
  if (heading.role == Role::kMachines) return SideTable::kMachine;
  for (std::size_t part = 0; part < kSidePartNames.size(); ++part) {
    if (!heading.key.empty() && is_among(heading.key, kSidePartNames[part].keys))
      return static_cast<SideTable::Part>(part);
  }
  return heading.role == Role::kP || heading.role == Role::kSetup ? SideTable::kTime
                                                                  : SideTable::kOther;
}

bool is_named_as(const SideTable& table, std::string_view words) {
  return std::ranges::any_of(words_of(folded(table.name)),
                             [&](const std::string& word) { return is_among(word, words); });
}

/// Whether its rows and its columns have the same names. If so, each column gets the corner's
/// heading, or its own unit where it is named like "White (min)".
bool take_as_matrix(SideTable& table) {
  std::set<std::string> rows;
  for (const Row& row : table.rows) rows.insert(folded(row[0].text));
  Row header = table.header;
  std::vector<Heading> headings(header.size(), table.headings[0]);
  std::set<std::string> columns;
  for (std::size_t column = 1; column < header.size(); ++column) {
    std::string& name = header[column].text;
    const std::size_t bracket = name.rfind(" (");
    if (bracket != std::string::npos && !rows.contains(folded(name))) {
      const Heading own(name.substr(bracket + 1));
      if (own.only_units && own.unit && !own.per_time) {
        headings[column] = own;
        name.resize(bracket);
      }
    }
    columns.insert(folded(name));
  }
  const auto shared =
      std::ranges::count_if(columns, [&](const std::string& name) { return rows.contains(name); });
  if (2 * shared <= std::ssize(columns) || columns.contains("")) return false;
  table.header = std::move(header);
  table.headings = std::move(headings);
  return true;
}

SideTable::Kind kind_of(SideTable& table) {
  using enum SideTable::Part;
  const auto has = [&](SideTable::Part part) { return table.column(part).has_value(); };
  if (take_as_matrix(table)) return SideTable::kChangeoverMatrix;
  const bool is_of_down_times =
      has(kMachine) && is_named_as(table, "down* mainten* wartung* stillstand* outage*");
  if (has(kFrom) && has(kTo) && (has(kTime) || has(kCost)) && !is_of_down_times)
    return SideTable::kChangeoverList;
  if (!has(kMachine) && table.headings[0].role == Role::kId &&
      is_named_as(table, "machines maschinen maquinas resources"))
    table.parts[0] = kMachine;
  const bool has_due = std::ranges::count(table.headings, Role::kDue, &Heading::role) > 0;
  const bool has_items = std::ranges::count(table.headings, Role::kId, &Heading::role) > 0;
  const bool is_by_machine = table.parts[0] == kMachine || (has(kMachine) && !has_items);
  if (!is_of_down_times && (!is_by_machine || has(kTime) || has_due)) return SideTable::kItems;
  for (SideTable::Part& part : table.parts) {
    if (is_of_down_times && (part == kFrom || part == kTo))
      part = part == kFrom ? kDownFrom : kDownUntil;
    if (part >= kFrom) part = kOther;
  }
  return SideTable::kMachines;
}

/// Only marks, as in a line of dashes or the fence of a block of code.
bool is_rule(const Row& row) {
  return std::ranges::all_of(row, [](const Cell& cell) {
    return cell.text.find_first_not_of("-=_`:|+ ") == std::string::npos;
  });
}

/// The first of the rows is the header.
SideTable under_header(const std::string& name, const Table& table, std::vector<Row> rows) {
  // A row that has a name in front is a machine's or a family's, such as S or M.
  if (rows.size() > 1 && margin_of(rows[1]) > margin_of(rows[0]) &&
      join_row_of_units(rows[0], rows[1]))
    rows.erase(rows.begin() + 1);
  const auto margin = static_cast<std::ptrdiff_t>(margin_of(std::ranges::min(rows, {}, margin_of)));
  const std::size_t width = std::ranges::max(rows, {}, &Row::size).size();
  for (Row& row : rows) {
    row.resize(width, {{}, row.back().offset});
    row.erase(row.begin(), row.begin() + margin);
  }
  SideTable side{
      name,           SideTable::kItems,       rows[0], {}, {}, {rows.begin() + 1, rows.end()},
      table.places(), table.separator() == ';'};
  std::erase_if(side.rows,
                [](const Row& row) { return label_of(row[0].text) == RowLabel::kTotal; });
  for (const Cell& cell : side.header)
    side.parts.push_back(part_of(side.headings.emplace_back(cell.text)));
  side.kind = kind_of(side);
  return side;
}

}  // namespace

bool means_first(const std::string& folded_name) {
  return folded_name.empty() ||
         is_among(folded_name, "first start initial (first) (start) none - anfang debut inicio");
}

std::optional<SideTable> SideTable::of(const std::string& name, Table table) {
  std::vector<Row> rows;
  for (Row row; table.next(row);) {
    if (!is_comment(row) && !is_rule(row)) rows.push_back(std::move(row));
  }
  if (rows.empty()) return std::nullopt;
  auto header = std::ranges::find_if(
      rows, [](const Row& row) { return std::ranges::count_if(row, is_filled) > 1; });
  if (header == rows.end()) header = rows.begin();
  SideTable side = under_header(name, table, {header, rows.end()});
  // A row of group names may stand above the header.
  ++header;
  if (side.kind == kItems && header != rows.end() && std::ranges::none_of(*header, holds_amount)) {
    SideTable lower = under_header(name, table, {header, rows.end()});
    if (lower.kind != kItems) return lower;
  }
  return side;
}

std::optional<std::size_t> SideTable::column(Part part) const {
  const auto found = std::ranges::find(parts, part);
  return found == parts.end() ? std::nullopt : std::optional<std::size_t>(found - parts.begin());
}

Cell SideTable::cell(const Row& row, Part part) const {
  const std::optional<std::size_t> index = column(part);
  return index ? row[*index] : Cell{{}, row[0].offset};
}

bool SideTable::holds_costs() const {
  const std::string label = folded(name + ' ' + header[0].text);
  return label.find('$') != std::string::npos ||
         std::ranges::any_of(words_of(label), [](const std::string& word) {
           return is_among(word, kCurrencyWords) ||
                  is_among(word, "cost* kosten rustkosten cout* custo*");
         });
}

void SideTable::warn_of_unread_columns(Notes& notes) const {
  Mentions unread(Mentions::kAll);
  for (std::size_t k = 0; k < header.size(); ++k) {
    const bool is_read = parts[k] != kOther && column(parts[k]) == k;
    const bool is_empty =
        std::ranges::none_of(rows, [&](const Row& row) { return is_filled(row[k]); });
    if (!is_read && !is_empty && headings[k].role != Role::kIrrelevant)
      unread.add([&] { return cited(header[k].text); });
  }
  if (unread)
    notes.warn(fmt::format("the plan does not honour these columns of {}: {}", cited(name),
                           unread.text()));
}

Inspection::Sheet SideTable::inspected() const {
  constexpr std::array kUses{"the machines", "changeovers", "changeovers, from a row to a column",
                             "the items, whose columns are added to the jobs'"};
  Inspection::Sheet sheet{places.table, kUses.at(kind)};
  for (std::size_t k = 0; k < header.size() && kind != kItems; ++k) {
    const bool is_matrix = kind == kChangeoverMatrix;
    const std::optional<Unit> unit = headings[k].unit;
    const Part part = !is_matrix ? parts[k] : k == 0 ? kFrom : kTo;
    sheet.add({header[k].text,
               std::string(kSidePartNames[part].words),
               unit && part != kFrom ? std::string(unit_name(*unit)) : "",
               {}},
              rows, k);
  }
  return sheet;
}

std::vector<std::string> SideTables::machine_names() const {
  std::vector<std::string> names;
  std::set<std::string> seen;
  for (const SideTable& table : all) {
    for (const Row& row :
         table.kind == SideTable::kMachines ? std::span(table.rows) : std::span<const Row>()) {
      const std::string name = table.cell(row, SideTable::kMachine).text;
      if (!name.empty() && seen.insert(folded(name)).second) names.push_back(name);
    }
  }
  return names;
}

std::vector<std::string> SideTables::family_names() const {
  std::set<std::string> names;
  for (const SideTable& table : all) {
    for (const Row& row : table.rows) {
      if (table.kind == SideTable::kChangeoverMatrix) names.insert(folded(row[0].text));
      if (table.kind == SideTable::kChangeoverList)
        names.insert({folded(table.cell(row, SideTable::kFrom).text),
                      folded(table.cell(row, SideTable::kTo).text)});
    }
  }
  names.erase("");
  return {names.begin(), names.end()};
}

}  // namespace mega
