// `inspect` and `template`.

#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <filesystem>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "io/config/load.hpp"
#include "io/output/plant_template.hpp"
#include "io/text/output_file.hpp"
#include "io/text/strings.hpp"

namespace mega::cli {
namespace {

std::string sheet_text(const Inspection::Sheet& sheet) {
  std::vector<std::array<std::string, 4>> rows{{"Column", "Read as", "Unit", "Values"}};
  for (const Inspection::Column& column : sheet.columns) {
    std::vector<std::string> values(column.values.size());
    std::ranges::transform(column.values, values.begin(),
                           [](const std::string& value) { return printable(value, 24); });
    rows.push_back({printable(column.name), printable(column.role, 100), column.unit,
                    fmt::format("{}", fmt::join(values, " | "))});
  }
  std::array<std::ptrdiff_t, 3> widths{};
  for (const auto& row : rows) {
    for (std::size_t k = 0; k < widths.size(); ++k)
      widths[k] = std::max(widths[k],
                           std::ssize(row[k]) - std::ranges::count_if(row[k], continues_character));
  }
  std::string text = fmt::format("{}: {}\n", sheet.name, sheet.use);
  for (const auto& row : sheet.columns.empty() ? decltype(rows){} : rows)
    text += fmt::format("  {:{}}  {:{}}  {:{}}  {}\n", row[0], widths[0], row[1], widths[1], row[2],
                        widths[2], row[3]);
  return text + '\n';
}

Json inspection_json(const Inspection& inspection, const Notes& notes) {
  Json sheets = Json::array();
  for (const Inspection::Sheet& sheet : inspection.sheets) {
    Json columns = Json::array();
    for (const Inspection::Column& one : sheet.columns)
      columns.push_back(
          {{"name", one.name}, {"role", one.role}, {"unit", one.unit}, {"values", one.values}});
    sheets.push_back({{"name", sheet.name}, {"use", sheet.use}, {"columns", columns}});
  }
  return {{"sheets", sheets}, {"notes", notes.texts()}};
}

}  // namespace

/// What it has found is shown even if the file is then refused, since that is when it is needed.
void inspect_command(const Arguments& arguments) {
  const Config config = read_config(arguments.settings());
  Inspection inspection;
  Notes notes;
  std::string summary;
  std::exception_ptr refusal;
  try {
    const JobList jobs = load_jobs(config, &inspection);
    notes = jobs.notes;
    const Instance instance = load_instance(config, jobs);
    notes = instance.notes;
    summary = fmt::format("{:<12} {} jobs, {} machine{}\n", "To plan", instance.own_jobs(),
                          instance.machines(), instance.machines() == 1 ? "" : "s");
  } catch (const InputError&) {
    refusal = std::current_exception();
  }
  std::string text;
  for (const Inspection::Sheet& sheet : inspection.sheets) text += sheet_text(sheet);
  for (const auto& [note, is_warning] : notes.all())
    text += fmt::format("{:<12} {}\n", is_warning ? "Warning" : "Note", note);
  print(arguments.json ? dump_pretty(inspection_json(inspection, notes)) : text + summary);
  if (refusal) std::rethrow_exception(refusal);
}

void template_command(const Arguments& arguments) {
  const std::filesystem::path path = arguments.file;
  if (lower_case(path.extension().string()) != ".xlsx")
    throw InputError(fmt::format("{}: the template's name must end in .xlsx", arguments.file));
  if (std::error_code unknown; std::filesystem::exists(path, unknown))
    throw InputError(fmt::format("{}: it exists already, and is left as it is; give another name",
                                 arguments.file));
  write_file(path, plant_template(arguments.file));
  print(
      fmt::format("Wrote {0}. As it comes, it plans with\n  mega_gpu solve {0} {1} --schedule "
                  "plan.xlsx --report plan.html\n",
                  arguments.file, kTemplateCalendar));
}

}  // namespace mega::cli
