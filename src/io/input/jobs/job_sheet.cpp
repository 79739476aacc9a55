#include "io/input/jobs/job_sheet.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/input/jobs/job_table.hpp"
#include "io/input/tables/row_kinds.hpp"
#include "io/input/tables/table_layout.hpp"
#include "io/text/strings.hpp"
#include "io/text/words.hpp"
#include "io/workbook/workbook.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

using workbook::Sheet;

/// By its name, or else by its number from 1.
const Sheet* sheet_called(const std::vector<Sheet>& sheets, const std::string& wanted) {
  for (const bool by_number : {false, true}) {
    for (std::size_t k = 0; k < sheets.size(); ++k) {
      if (by_number ? wanted == std::to_string(k + 1)
                    : folded(wanted) == folded(trimmed(sheets[k].name)))
        return &sheets[k];
    }
  }
  return nullptr;
}

class SheetChoice {
 public:
  SheetChoice(const std::string& name, std::string_view bytes, const ReadOptions& options)
      : name_(name),
        options_(options),
        sheets_(workbook::read(name, bytes)),
        kinds_(sheets_.size()) {
    constexpr std::size_t kMostCompared = 200;
    if (sheets_.empty()) throw InputError(name + ": the workbook has no sheet");
    for (std::size_t k = 0; k < std::min(sheets_.size(), kMostCompared); ++k) {
      if (sheets_[k].hidden) continue;
      Kind& kind = kinds_[k];
      kind.header = header_strength(sheets_[k].table, options.columns);
      kind.has_numbers = std::ranges::any_of(top_rows(sheets_[k].table), [](const TopRow& row) {
        return std::ranges::any_of(row.cells, holds_amount);
      });
      if (sheets_.size() > 1 && !(kind.header.has_p && kind.header.has_due))
        kind.side = SideTable::of(sheets_[k].name, sheets_[k].table);
    }
  }

  JobList read() {
    const std::size_t chosen = choose();
    const Sheet& sheet = sheets_[chosen];
    ReadOptions options = options_;
    Notes notes = sheet.notes;
    Mentions others(Mentions::kAll);
    bool may_matter = false;
    for (std::size_t k = 0; k < sheets_.size(); ++k) {
      if (k == chosen) continue;
      const bool is_read = is_side_table(k, chosen);
      if (options.inspection != nullptr)
        options.inspection->sheets.push_back(
            is_read ? kinds_[k].side->inspected()
                    : Inspection::Sheet{sheets_[k].table.places().table,
                                        sheets_[k].hidden ? "hidden, and not read" : "not read"});
      if (is_read) {
        options.tables.all.push_back(*kinds_[k].side);
        notes.add_all(sheets_[k].notes);
      } else {
        others.add([&] { return label(k); });
        may_matter |= kinds_[k].has_numbers && !is_among(folded(sheets_[k].name), kHarmlessSheets);
      }
    }
    JobList list = read_job_table({&sheet.table, 1}, options);
    list.source = fmt::format("{}, sheet {}", name_, cited(sheet.name));
    list.is_computed = true;
    list.notes.add_all(notes);
    if (others && !options_.sheet)
      list.notes.add({fmt::format("the jobs are those of the sheet {}, and these are not read: {}; "
                                  "--sheet chooses another",
                                  cited(sheet.name), others.text()),
                      may_matter});
    return list;
  }

 private:
  struct Kind {
    HeaderStrength header;
    bool has_numbers = false;
    std::optional<SideTable> side;
  };

  static constexpr std::string_view kHarmlessSheets =
      "help notes note readme legend glossary info about instructions hilfe legende";

  [[nodiscard]] std::string label(std::size_t k) const {
    return cited(sheets_[k].name) + (sheets_[k].hidden ? " (hidden)" : "");
  }
  [[nodiscard]] bool is_of_plant(std::size_t k) const {
    return kinds_[k].side && kinds_[k].side->kind != SideTable::kItems;
  }

  /// Another sheet adds its columns only if the jobs lack their durations, or by its name.
  [[nodiscard]] bool is_side_table(std::size_t k, std::size_t jobs) const {
    if (!kinds_[k].side || kinds_[k].side->rows.empty()) return false;
    return is_of_plant(k) || (kinds_[k].header.has_p && !kinds_[jobs].header.has_p) ||
           is_among(
               folded(sheets_[k].name),
               "item* product* part* article* artikel* routing* arbeitsplan* articulo* produto*");
  }

  /// A known header counts most, and then rows with numbers. 0 for a sheet that cannot hold jobs.
  [[nodiscard]] std::size_t likeness_to_jobs(std::size_t k) const {
    const auto is_whole = [](const Kind& kind) {
      return kind.header.has_p && kind.header.has_due && kind.header.has_numbers;
    };
    const HeaderStrength& header = kinds_[k].header;
    if (is_of_plant(k) && sheets_.size() > 1) return 0;
    // Orders with dates may have their durations on a sheet of items, or in a column for each
    // machine.
    constexpr std::size_t kMoreThanAnyHeader = 100;
    if (header.has_due && !header.has_p && std::ranges::none_of(kinds_, is_whole) &&
        has_durations_elsewhere(k))
      return kMoreThanAnyHeader + header.roles;
    return (header.has_p && header.has_numbers ? 2 * header.roles : 0) +
           (kinds_[k].has_numbers ? 1 : 0);
  }

  [[nodiscard]] bool has_durations_elsewhere(std::size_t k) const {
    const auto has_p = [](const Kind& kind) {
      return kind.header.has_p && kind.header.has_numbers;
    };
    const auto shares_a_column = [&](const Kind& kind) {
      return has_p(kind) && kind.side && kinds_[k].side &&
             std::ranges::any_of(kinds_[k].side->headings, [&](const Heading& own) {
               return !is_number(own.role) &&
                      (own.key == kind.side->headings[0].key ||
                       (own.role == Role::kId && kind.side->headings[0].role == Role::kId));
             });
    };
    return std::ranges::none_of(kinds_, has_p) || std::ranges::any_of(kinds_, shares_a_column);
  }

  [[nodiscard]] std::size_t choose() const {
    std::vector<std::size_t> likeness(sheets_.size());
    const auto refuse = [&](const std::string& cause) {
      Mentions names(Mentions::kAll);
      for (std::size_t k = 0; k < sheets_.size(); ++k) {
        if (likeness[k] == std::ranges::max(likeness)) names.add([&] { return label(k); });
      }
      throw InputError(fmt::format("{}: {}; choose among {} with --sheet (instance.sheet)", name_,
                                   cause, names.text()));
    };
    if (options_.sheet) {
      const Sheet* const sheet = sheet_called(sheets_, *options_.sheet);
      if (sheet == nullptr) refuse("there is no sheet " + cited(*options_.sheet));
      return sheet - sheets_.data();
    }
    for (std::size_t k = 0; k < sheets_.size(); ++k)
      likeness[k] = kinds_[k].has_numbers || kinds_[k].header.roles > 0 ? likeness_to_jobs(k) : 0;
    const auto best = std::ranges::max_element(likeness);
    if (sheets_.size() > 1 && *best == 0) refuse("no sheet seems to hold jobs");
    if (std::ranges::count(likeness, *best) > 1) refuse("several sheets may hold the jobs");
    return best - likeness.begin();
  }

  const std::string& name_;
  const ReadOptions& options_;
  std::vector<Sheet> sheets_;
  std::vector<Kind> kinds_;
};

}  // namespace

JobList read_job_sheet(const std::string& name, std::string_view bytes,
                       const ReadOptions& options) {
  return SheetChoice(name, bytes, options).read();
}

}  // namespace mega
