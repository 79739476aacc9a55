#include "io/input/timed_schedule.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <unordered_map>

#include "io/input/tables/cell_values.hpp"
#include "io/input/tables/row_kinds.hpp"
#include "io/text/json.hpp"
#include "io/text/strings.hpp"
#include "mega/errors.hpp"
#include "model/permutation.hpp"

namespace mega {
namespace {

enum Part : std::size_t { kJob, kMachine, kStart, kEnd, kOffset, kPartCount };
constexpr std::array<const char*, kPartCount> kPartNames{"job", "machine", "start", "end",
                                                         "offset"};
using TimedRow = std::array<Cell, kPartCount>;

class TimedReader {
 public:
  TimedReader(const Places& places, const Instance& instance, std::optional<DateOrder> order,
              bool semicolons)
      : places_(places),
        instance_(instance),
        values_({.timeline = instance.timeline, .date_order = order}, semicolons) {
    for (JobIndex job = 0; job < instance.size(); ++job) jobs_.emplace(instance.names(job), job);
  }

  TimedSchedule read(const std::vector<TimedRow>& rows) {
    for (const TimedRow& row : rows) {
      for (const Part part : {kStart, kEnd, kOffset})
        values_.observe(heading_for(row[part]), row[part]);
    }
    std::vector<JobIndex> named;
    named.reserve(rows.size());
    for (const TimedRow& row : rows) named.push_back(add(row));
    const auto name = [&](JobIndex job) { return cited(instance_.names(job)); };
    if (const auto fault = permutation_fault(named, instance_.size(), name)) places_.fail(*fault);
    return std::move(schedule_);
  }

 private:
  JobIndex add(const TimedRow& row) {
    const std::size_t offset = row[kJob].offset;
    const std::string& id = row[kJob].text;
    auto job = jobs_.find(id);
    if (job == jobs_.end()) job = jobs_.find(from_csv_cell(id));
    if (job == jobs_.end()) places_.fail(offset, fmt::format("there is no job {}", cited(id)));

    schedule_.entries.push_back({job->second, machine_of(row), start_of(row), time(row, kEnd)});
    return job->second;
  }

  /// By its number from 1, or else by its name.
  [[nodiscard]] std::uint32_t machine_of(const TimedRow& row) const {
    const std::uint32_t machines = instance_.machines();
    const std::string& text = row[kMachine].text;
    const Decimal number = is_filled(row[kMachine]) ? Decimal::parse(text).value_or(Decimal{})
                                                    : Decimal{machines == 1 ? 1 : 0};
    if (number.places == 0 && number.digits >= 1 && number.digits <= machines)
      return static_cast<std::uint32_t>(number.digits - 1);
    const std::vector<std::string>& names = instance_.machine_names;
    const auto named = text.empty() ? names.end() : std::ranges::find(names, text);
    if (named != names.end()) return static_cast<std::uint32_t>(named - names.begin());
    places_.fail(row[kJob].offset,
                 fmt::format("machine must be a whole number from 1 to {}{}, not {}", machines,
                             names.empty() ? "" : " or a machine's name", cited(text)));
  }

  Decimal start_of(const TimedRow& row) {
    const std::optional<Decimal> start = time(row, kStart);
    if (!start) places_.fail(row[kJob].offset, "start is missing");
    if (holds_number(row[kStart]) || !instance_.timeline.has_dates()) return *start;

    const Timeline& timeline = instance_.timeline;
    schedule_.end_tolerance = timeline.length_of(Unit::kSecond).value();
    const std::optional<WrittenDate> date = WrittenDate::parse(row[kStart].text);
    const Moment resumes = timeline.start_at(*start);
    if (date && date->time && *date->time != resumes - midnight_of(resumes)) {
      throw ValidationError(
          fmt::format("{}: validation failed: the job starts outside working time",
                      places_.cell(row[kStart].offset)));
    }
    const std::optional<Decimal> exact = time(row, kOffset);
    return exact && timeline.start_at(*exact) == resumes ? *exact : *start;
  }

  std::optional<Decimal> time(const TimedRow& row, Part part) {
    const Cell& cell = row[part];
    if (!is_filled(cell)) return std::nullopt;
    try {
      return values_.value(heading_for(cell), cell);
    } catch (const InputError& error) {
      const std::string_view cause = error.what();
      const std::string_view subject = role_words(heading_for(cell).role);
      places_.fail(cell.offset, cause.starts_with(subject)
                                    ? kPartNames[part] + std::string(cause.substr(subject.size()))
                                    : error.what());
    }
  }

  /// Numbers are read like durations, which settle the decimal mark, and dates like release times.
  [[nodiscard]] const Heading& heading_for(const Cell& cell) const {
    return holds_number(cell) ? as_number_ : as_date_;
  }

  const Places& places_;
  const Instance& instance_;
  const Heading as_number_{"p"};
  const Heading as_date_{"release"};
  CellValues values_;
  std::unordered_map<std::string, JobIndex> jobs_;
  TimedSchedule schedule_;
};

std::optional<TimedSchedule> timed_from_json(const Text& text, const Instance& instance,
                                             std::optional<DateOrder> order) {
  const Json document = parse_json(text);
  if (!document.contains("schedule") || !document["schedule"].is_array()) return std::nullopt;
  std::vector<TimedRow> rows;
  for (const Json& entry : document["schedule"]) {
    TimedRow& row = rows.emplace_back();
    for (std::size_t part = 0; part < kPartCount; ++part) {
      const Json value = entry.contains(kPartNames[part]) ? entry[kPartNames[part]] : Json();
      row[part] = {value.is_null()     ? ""
                   : value.is_string() ? value.get<std::string>()
                                       : dump_compact(value),
                   rows.size() - 1, Cell::kNumber};
    }
  }
  const Places places{text.name,
                      [&](std::size_t index) {
                        return text.place(locate(text, {"schedule", std::to_string(index)}));
                      },
                      {}};
  TimedSchedule schedule = TimedReader(places, instance, order, false).read(rows);
  if (!document.contains("cost") || document["cost"].is_null()) return schedule;
  schedule.cost = as_decimal(document["cost"]);
  if (!schedule.cost || schedule.cost->digits < 0)
    text.fail(locate(text, {"cost"}), "cost must be a number, 0 or more, of 18 digits at most");
  return schedule;
}

}  // namespace

std::optional<TimedSchedule> read_timed_schedule(Table table, const Instance& instance,
                                                 std::optional<DateOrder> order) {
  Row header;
  table.next(header);
  std::array<std::size_t, kPartCount> columns{};
  for (std::size_t part = 0; part < kPartCount; ++part)
    columns[part] = std::ranges::find(header, kPartNames[part],
                                      [](const Cell& cell) { return lower_case(cell.text); }) -
                    header.begin();
  if (columns[kJob] == header.size() || columns[kStart] == header.size()) return std::nullopt;

  std::vector<TimedRow> rows;
  for (Row row; table.next(row);) {
    if (row.size() > header.size())
      table.places().fail(row[header.size()].offset, "this row has more cells than the header");
    if (rows.size() == 2 * instance.size())
      table.places().fail(row.front().offset, "there are far more rows than jobs");
    row.resize(header.size() + 1, {{}, row.back().offset});
    std::ranges::transform(columns, rows.emplace_back().begin(),
                           [&](std::size_t column) { return row[column]; });
  }
  return TimedReader(table.places(), instance, order, table.separator() == ';').read(rows);
}

std::optional<TimedSchedule> read_timed_schedule(const Text& text, const Instance& instance,
                                                 std::optional<DateOrder> order) {
  if (trimmed(text.content).starts_with('{')) return timed_from_json(text, instance, order);
  const std::string first_line =
      lower_case(std::string_view(text.content).substr(0, text.content.find('\n')));
  const std::size_t mark = first_line.find_first_of(",;\t");
  if (mark == std::string::npos || first_line.find("start") == std::string::npos)
    return std::nullopt;
  return read_timed_schedule(Table(text, first_line[mark]), instance, order);
}

}  // namespace mega
