#include "io/input/jobs/job_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "io/input/jobs/job_json.hpp"
#include "io/input/jobs/job_sheet.hpp"
#include "io/input/jobs/job_table.hpp"
#include "io/input/jobs/weighted_tardiness.hpp"
#include "io/input/tables/aligned_text.hpp"
#include "io/input/tables/row_kinds.hpp"
#include "io/text/strings.hpp"
#include "io/text/text_file.hpp"
#include "io/workbook/workbook.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

bool looks_like_json(const Text& text) {
  const std::string_view start = trimmed(text.content);
  if (lower_case(text.name).ends_with(".json") || start.starts_with('{') || start.starts_with("/*"))
    return true;
  return start.starts_with('[') && trimmed(start.substr(1)).starts_with('{');
}

JobList read_text_jobs(const Text& text, const ReadOptions& options) {
  if (options.sheet) text.fail("--sheet (instance.sheet) needs a workbook, and this is text");
  if (looks_like_json(text)) return read_json_jobs(text, options);
  std::optional<JobList> tardiness =
      options.columns.empty() ? read_weighted_tardiness(text, options.k) : std::nullopt;
  if (!tardiness) {
    std::vector<Table> readings = tables_of(text);
    if (std::optional<Table> aligned = aligned_table(text))
      readings.insert(readings.end() - 1, *std::move(aligned));
    return read_job_table(readings, options);
  }
  if (options.alpha || options.beta || !options.priorities.empty() || !options.tables.all.empty())
    text.fail("a weighted tardiness file takes no other rates or tables");
  tardiness->timeline = options.timeline;
  return *std::move(tardiness);
}

/// Under the separator that most of its first rows have.
Table widest_reading(const Text& text) {
  std::vector<Table> readings = tables_of(text);
  readings.pop_back();  // Names have spaces.
  return std::ranges::max(readings, {}, [](const Table& table) {
    return std::ranges::count_if(top_rows(table),
                                 [](const TopRow& row) { return row.cells.size() > 1; });
  });
}

}  // namespace

JobList read_jobs(const std::string& name, std::string bytes, const ReadOptions& options) {
  if (workbook::is_workbook(bytes)) return read_job_sheet(name, bytes, options);
  JobList list = read_text_jobs(decode_text(name, std::move(bytes)), options);
  require_job_set(name, options.k, list.sets);
  list.source = list.sets > 1 ? fmt::format("{}, k = {} of {}", name, options.k, list.sets) : name;
  return list;
}

std::vector<SideTable> read_side_tables(const std::string& name, std::string bytes) {
  std::vector<SideTable> tables;
  if (workbook::is_workbook(bytes)) {
    for (const workbook::Sheet& sheet : workbook::read(name, bytes)) {
      if (std::optional<SideTable> table =
              sheet.hidden ? std::nullopt : SideTable::of(sheet.name, sheet.table))
        tables.push_back(*std::move(table));
    }
  } else {
    const auto text = std::make_shared<const Text>(decode_text(name, std::move(bytes)));
    if (std::optional<SideTable> table =
            SideTable::of(std::filesystem::path(name).stem(), widest_reading(*text))) {
      table->text = text;
      tables.push_back(*std::move(table));
    }
  }
  if (tables.empty()) throw InputError(name + ": the file is empty");
  return tables;
}

}  // namespace mega
