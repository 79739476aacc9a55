#include "io/input/jobs/job_file.hpp"

#include <fmt/core.h>

#include "io/input/jobs/job_json.hpp"
#include "io/input/jobs/job_sheet.hpp"
#include "io/input/jobs/job_table.hpp"
#include "io/input/jobs/weighted_tardiness.hpp"
#include "io/text/strings.hpp"
#include "io/text/text_file.hpp"
#include "io/workbook/workbook.hpp"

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
  if (!tardiness) return read_job_table(tables_of(text), options);
  tardiness->timeline = options.timeline;
  return *std::move(tardiness);
}

}  // namespace

JobList read_jobs(const std::string& name, std::string bytes, const ReadOptions& options) {
  if (workbook::is_workbook(bytes)) return read_job_sheet(name, bytes, options);
  JobList list = read_text_jobs(decode_text(name, std::move(bytes)), options);
  require_job_set(name, options.k, list.sets);
  list.source = list.sets > 1 ? fmt::format("{}, k = {} of {}", name, options.k, list.sets) : name;
  return list;
}

}  // namespace mega
