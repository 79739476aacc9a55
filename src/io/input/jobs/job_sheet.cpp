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

/// A known header counts most, and then rows with numbers. 0 for a sheet that cannot hold jobs.
std::size_t likeness_to_jobs(const Sheet& sheet) {
  const auto has_number = [](const TopRow& row) {
    return std::ranges::any_of(row.cells, holds_amount);
  };
  if (sheet.hidden) return 0;
  return 2 * header_strength(sheet.table) +
         (std::ranges::any_of(top_rows(sheet.table), has_number) ? 1 : 0);
}

}  // namespace

JobList read_job_sheet(const std::string& name, std::string_view bytes,
                       const ReadOptions& options) {
  constexpr std::size_t kMostCompared = 200;
  const std::vector<Sheet> sheets = workbook::read(name, bytes);
  std::vector<std::size_t> likeness(sheets.size());
  for (std::size_t k = 0; k < sheets.size() && k < kMostCompared && !options.sheet; ++k)
    likeness[k] = likeness_to_jobs(sheets[k]);
  const auto names_of = [&](auto chosen) {
    Mentions names;
    for (std::size_t k = 0; k < sheets.size(); ++k) {
      if (chosen(k))
        names.add([&] { return cited(sheets[k].name) + (sheets[k].hidden ? " (hidden)" : ""); });
    }
    return names;
  };
  const auto refuse = [&](const std::string& cause, auto chosen) {
    throw InputError(fmt::format("{}: {}; choose among {} with --sheet (instance.sheet)", name,
                                 cause, names_of(chosen).text()));
  };
  const auto any = [](std::size_t /*k*/) { return true; };

  if (sheets.empty()) throw InputError(name + ": the workbook has no sheet");
  const auto best = std::ranges::max_element(likeness);
  const Sheet* const sheet =
      options.sheet ? sheet_called(sheets, *options.sheet) : &sheets[best - likeness.begin()];
  if (sheet == nullptr) refuse("there is no sheet " + cited(*options.sheet), any);
  if (!options.sheet && sheets.size() > 1 && *best == 0) refuse("no sheet seems to hold jobs", any);
  if (!options.sheet && std::ranges::count(likeness, *best) > 1)
    refuse("several sheets may hold the jobs", [&](std::size_t k) { return likeness[k] == *best; });

  JobList list = read_job_table({&sheet->table, 1}, options);
  list.source = fmt::format("{}, sheet {}", name, cited(sheet->name));
  list.is_computed = true;
  list.notes.add_all(sheet->notes);
  if (const Mentions others = names_of([&](std::size_t k) { return &sheets[k] != sheet; });
      others && !options.sheet) {
    const bool rivals =
        std::ranges::count_if(likeness, [](std::size_t one) { return one > 2; }) > 1;
    list.notes.add({fmt::format("only the sheet {} is read, and not {}; --sheet chooses another",
                                cited(sheet->name), others.text()),
                    rivals});
  }
  return list;
}

}  // namespace mega
