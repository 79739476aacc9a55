#include "io/input/jobs/reviewed_rows.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/input/review/column_review.hpp"
#include "io/input/review/derived_columns.hpp"
#include "io/input/review/item_table.hpp"
#include "io/text/strings.hpp"

namespace mega {
namespace {

constexpr std::size_t kMostCellsKept = 2'000'000;

bool have_same_names(const Columns& one, const Columns& other) {
  return std::ranges::equal(one.headings(), other.headings(), {}, &Heading::text, &Heading::text);
}

std::string unit_of(const Heading& heading) {
  if (!heading.unit || !is_number(heading.role)) return {};
  const std::string pieces = !heading.per_piece ? ""
                             : heading.lot > 1  ? fmt::format(" for {} pieces", heading.lot)
                                                : " for a piece";
  return fmt::format("{}{}{}", heading.per_time || is_rate(heading.role) ? "per " : "",
                     unit_name(*heading.unit), pieces);
}

}  // namespace

ReviewedRows::ReviewedRows(const JobRows& given, const ReadOptions& options)
    : given_(given), options_(options), rows_(given) {
  grid_.places = given.places;
  const bool is_whole = load();
  for (const SideTable& table : options.tables.all) {
    if (options.has_own_plant)
      table.places.fail(
          "the jobs come with machines or set-ups of their own, and take no such table");
    if (table.kind == SideTable::kItems && !(is_whole && add_item_columns(grid_, table, notes_)))
      notes_.warn(
          fmt::format("{} is not honoured: it holds neither machines nor changeovers, and shares "
                      "no column of items with the jobs",
                      cited(table.name)));
  }
  is_whole ? review() : stream();
}

/// Returns whether the grid has all rows. If not, it has the first.
bool ReviewedRows::load() {
  struct Enough {};
  try {
    given_.for_each([&](const Columns& columns, const Row& row) {
      if (grid_.rows.empty()) grid_.columns = columns;
      const std::size_t width = columns.headings().size();
      const std::size_t most = given_.has_header ? kMostCellsKept / width : 10;
      if (grid_.rows.size() == most ||
          (given_.are_records && !have_same_names(columns, grid_.columns)))
        throw Enough{};
      grid_.rows.emplace_back(row.begin(), row.begin() + static_cast<std::ptrdiff_t>(width));
    });
  } catch (const Enough&) {
    return false;
  }
  return given_.has_header && !grid_.rows.empty();
}

void ReviewedRows::review() {
  own_header_ = grid_.columns.header();
  if (!grid_.columns.is_listed()) {
    review_columns(grid_, options_, notes_);
    p_holds_setup_ = set_aside_derived_columns(grid_, notes_);
  }
  rows_.places = grid_.places;
  settle(grid_.columns);
  rows_.for_each = [this](const JobRows::Visit& visit) {
    for (const Row& row : grid_.rows) visit(grid_.columns, row);
  };
}

void ReviewedRows::stream() {
  if (!grid_.rows.empty()) settle(grid_.columns);
  rows_.for_each = [this](const JobRows::Visit& visit) {
    Columns settled = grid_.columns;
    given_.for_each([&](const Columns& columns, const Row& row) {
      if (given_.are_records && !have_same_names(columns, settled)) {
        settled = columns;
        settle(settled);
      }
      visit(settled, row);
    });
  };
}

void ReviewedRows::settle(Columns& columns) const {
  const bool has_quantity = columns.index(Role::kQuantity).has_value();
  const auto why_not = [&](Role role) -> const char* {
    if (role == Role::kPriority && options_.priorities.empty())
      return "give each its tardiness cost with --priorities";
    if (role == Role::kDone && !has_quantity) return "there is no quantity";
    const bool is_of_plant = role == Role::kMachines || role == Role::kFamily ||
                             role == Role::kState || role == Role::kStart;
    return is_of_plant && options_.has_own_plant
               ? "the file gives its machines or set-ups in keys of their own"
               : nullptr;
  };
  const auto is_without_use = [&](const Heading& heading) {
    return why_not(heading.role) != nullptr;
  };
  if (std::ranges::any_of(columns.headings(), is_without_use)) {
    columns.revise([&](std::vector<Heading>& headings) {
      for (Heading& heading : headings) {
        if (!is_without_use(heading)) continue;
        heading.why_not = why_not(heading.role);
        heading.role = Role::kNotHonoured;
      }
    });
  }
  if (&columns == &grid_.columns) inspect(columns, grid_.rows);
  columns.require_complete(rows_.places, options_.beta || !options_.priorities.empty());
  if (&columns != &grid_.columns) return;

  const Row header = columns.header();
  const std::vector<std::string> lacking = headers_lacking(header, options_.columns);
  if (!lacking.empty())
    rows_.places.fail(fmt::format("--columns (instance.columns) names {}, which is no header; {}",
                                  cited(lacking[0]), columns_advice(header)));
  if (!options_.priorities.empty() && !columns.index(Role::kPriority))
    rows_.places.fail(
        fmt::format("--priorities needs a column of priorities; {}", columns_advice(header)));
}

void ReviewedRows::inspect(const Columns& columns, std::span<const Row> rows) const {
  if (options_.inspection == nullptr) return;
  Inspection::Sheet sheet{rows_.places.table, "the jobs"};
  for (std::size_t k = 0; k < columns.headings().size(); ++k) {
    const Heading& heading = columns.headings()[k];
    sheet.add({heading.text.empty() ? columns.label(k) : heading.text,
               columns.use_of(k),
               unit_of(heading),
               {}},
              rows, k);
    if (columns.is_read(k) && is_number(heading.role)) sheet.columns.back().read_as = heading.role;
  }
  options_.inspection->sheets.insert(options_.inspection->sheets.begin(), std::move(sheet));
}

void ReviewedRows::keep_own_cells(std::size_t row) {
  if (!own_header_.empty()) kept_.push_back(row);
}

std::shared_ptr<const OwnColumns> ReviewedRows::own_columns(
    std::optional<std::size_t> taken_as_id) {
  if (kept_.empty()) return nullptr;
  OwnColumns own{{}, std::vector<Row>(kept_.size())};
  for (Row& row : own.rows) row.reserve(own_header_.size());
  for (std::size_t k = 0; k < own_header_.size(); ++k) {
    const std::string& name = own_header_[k].text;
    const bool is_empty = std::ranges::none_of(
        kept_, [&](std::size_t row) { return is_filled(grid_.as_written(row, k)); });
    if (k == taken_as_id || k == grid_.columns.index(Role::kId) || (is_empty && name.empty()))
      continue;
    own.names.push_back(name.empty() ? grid_.columns.label(k) : name);
    for (std::size_t job = 0; job < kept_.size(); ++job)
      own.rows[job].push_back(std::move(grid_.as_written(kept_[job], k)));
  }
  return std::make_shared<OwnColumns>(std::move(own));
}

}  // namespace mega
