#include "io/input/timed_schedule.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <unordered_map>

#include "io/input/tables/cell_values.hpp"
#include "io/input/tables/row_kinds.hpp"
#include "io/text/json.hpp"
#include "io/text/strings.hpp"
#include "io/text/text_file.hpp"
#include "io/workbook/workbook.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

enum Part : std::size_t { kJob, kMachine, kStart, kEnd, kOffset, kMachineName, kPartCount };
constexpr std::array<const char*, kPartCount> kPartNames{"job", "machine", "start",
                                                         "end", "offset",  "machine_name"};
using TimedRow = std::array<Cell, kPartCount>;

class TimedReader {
 public:
  TimedReader(const Places& places, const Instance& instance, std::optional<DateOrder> order,
              bool semicolons)
      : places_(places),
        instance_(instance),
        values_({.timeline = instance.timeline, .date_order = order}, semicolons) {
    for (JobIndex job = 0; job < instance.own_jobs(); ++job)
      jobs_.emplace(instance.names(job), job);
  }

  TimedSchedule read(const std::vector<TimedRow>& rows) {
    for (const TimedRow& row : rows) {
      for (const Part part : {kStart, kEnd, kOffset})
        values_.observe(heading_for(row[part]), row[part]);
    }
    std::vector<bool> seen(instance_.own_jobs());
    for (const TimedRow& row : rows) add(row, seen);
    for (JobIndex job = 0; job < seen.size(); ++job) {
      if (!seen[job]) schedule_.missing.push_back(job);
    }
    return std::move(schedule_);
  }

 private:
  /// Finding a place takes a pass over the file, so only the first of a great many have one.
  void note(std::vector<std::string>& list, std::size_t offset, const std::string& cause) {
    constexpr std::size_t kMostPlaces = 1000;
    list.push_back(list.size() < kMostPlaces ? fmt::format("{}: {}", places_.cell(offset), cause)
                                             : cause);
  }

  void add(const TimedRow& row, std::vector<bool>& seen) {
    const std::size_t offset = row[kJob].offset;
    const std::string& id = row[kJob].text;
    auto job = jobs_.find(id);
    if (job == jobs_.end()) job = jobs_.find(from_csv_cell(id));
    if (job == jobs_.end())
      return note(schedule_.unknown_jobs, offset, "there is no job " + cited(id));
    if (seen[job->second])
      return note(schedule_.bad_rows, offset, fmt::format("job {} is repeated", cited(id)));
    seen[job->second] = true;
    try {
      if (const std::optional<std::uint32_t> machine = machine_of(row))
        schedule_.entries.push_back({job->second, *machine, start_of(row), time(row, kEnd)});
    } catch (const InputError& error) {
      schedule_.bad_rows.emplace_back(error.what());
    }
  }

  [[nodiscard]] std::optional<std::uint32_t> machine_named(const std::string& text) const {
    for (std::uint32_t machine = 0; machine < instance_.machines() && !text.empty(); ++machine) {
      if (instance_.machine_label(machine) == from_csv_cell(text)) return machine;
    }
    return std::nullopt;
  }

  /// By its number from 1, or else by its name. A name beside it comes first, since the machines
  /// may have been listed in another order since.
  std::optional<std::uint32_t> machine_of(const TimedRow& row) {
    const std::uint32_t machines = instance_.machines();
    const std::string& text = row[kMachine].text;
    const Decimal number = is_filled(row[kMachine]) ? Decimal::parse(text).value_or(Decimal{})
                                                    : Decimal{machines == 1 ? 1 : 0};
    const bool is_number = number.places == 0 && number.digits >= 1 && number.digits <= machines;
    const std::optional<std::uint32_t> given =
        is_number ? std::optional(static_cast<std::uint32_t>(number.digits - 1))
                  : machine_named(text);
    const std::optional<std::uint32_t> named = machine_named(row[kMachineName].text);
    if (is_filled(row[kMachineName]) && !named && !instance_.machine_names.empty()) {
      note(schedule_.bad_rows, row[kJob].offset,
           "there is no machine " + cited(row[kMachineName].text));
      return std::nullopt;
    }
    if (given && named && given != named) {
      note(schedule_.doubts, row[kJob].offset,
           fmt::format("machine {} is not {}; correct or clear one of the two", printable(text),
                       cited(row[kMachineName].text)));
    } else if (!given && (!named || !text.empty())) {
      note(schedule_.bad_rows, row[kJob].offset,
           fmt::format("machine must be a whole number from 1 to {}{}, not {}", machines,
                       instance_.machine_names.empty() ? "" : " or a machine's name", cited(text)));
      return std::nullopt;
    }
    return named ? named : given;
  }

  Decimal start_of(const TimedRow& row) {
    const std::optional<Decimal> start = time(row, kStart);
    if (!start) places_.fail(row[kJob].offset, "start is missing");
    if (holds_amount(row[kStart]) || !instance_.timeline.has_dates()) return *start;

    const Timeline& timeline = instance_.timeline;
    schedule_.has_dates = true;
    schedule_.end_tolerance = timeline.length_of(Unit::kSecond).value();
    const std::optional<WrittenDate> date = WrittenDate::parse(row[kStart].text);
    const Moment resumes = timeline.start_at(*start);
    if (date && date->time && *date->time != resumes - midnight_of(resumes))
      note(schedule_.doubts, row[kStart].offset, "the job starts outside working time");
    const std::optional<Decimal> exact = time(row, kOffset);
    return exact && timeline.start_at(*exact) == resumes ? *exact : *start;
  }

  std::optional<Decimal> time(const TimedRow& row, Part part) {
    const Cell& cell = row[part];
    if (!is_filled(cell)) return std::nullopt;
    return values_.value_of(kPartNames[part], heading_for(cell), cell,
                            [&] { return places_.cell(cell.offset); });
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
  const Json::json_pointer from("/config/calendar/from");
  const std::optional<WrittenDate> began =
      document.contains(from) && document[from].is_string()
          ? WrittenDate::parse(document[from].get<std::string>())
          : std::nullopt;
  const std::optional<Moment> day = began ? began->day(order) : std::nullopt;
  const bool is_same_start =
      !day || *day + began->time.value_or(0) == instance.timeline.calendar.from();
  std::vector<TimedRow> rows;
  for (const Json& entry : document["schedule"]) {
    TimedRow& row = rows.emplace_back();
    for (std::size_t part = 0; part < kPartCount; ++part) {
      // The numbers count from the result's own time 0, and its dates hold for any.
      constexpr std::array kWithDates{"job",     "machine", "starts_at",
                                      "ends_at", "start",   "machine_name"};
      const bool has_dates =
          instance.timeline.has_dates() && entry.contains("starts_at") && !is_same_start;
      const char* const key = has_dates ? kWithDates.at(part) : kPartNames[part];
      const Json value = entry.contains(key) ? entry[key] : Json();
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
  schedule.has_dates |= day.has_value();
  if (!document.contains("cost") || document["cost"].is_null()) return schedule;
  schedule.cost = as_decimal(document["cost"]);
  if (!schedule.cost || schedule.cost->digits < 0)
    text.fail(locate(text, {"cost"}), "cost must be a number, 0 or more, of 18 digits at most");
  return schedule;
}

std::optional<TimedSchedule> timed_from_table(Table table, const Instance& instance,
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
    row.resize(header.size() + 1, {{}, row.back().offset});
    std::ranges::transform(columns, rows.emplace_back().begin(),
                           [&](std::size_t column) { return row[column]; });
  }
  return TimedReader(table.places(), instance, order, table.separator() == ';').read(rows);
}

}  // namespace

std::optional<TimedSchedule> read_timed_schedule(const std::string& name, std::string_view bytes,
                                                 const Instance& instance,
                                                 std::optional<DateOrder> order) {
  if (workbook::is_workbook(bytes)) {
    for (const workbook::Sheet& sheet : workbook::read(name, bytes)) {
      if (auto timed = timed_from_table(sheet.table, instance, order)) return timed;
    }
    throw InputError(name + ": no sheet begins with a header that has the columns job and start");
  }
  const Text text = decode_text(name, std::string(bytes));
  if (trimmed(text.content).starts_with('{')) return timed_from_json(text, instance, order);
  const std::string first_line =
      lower_case(std::string_view(text.content).substr(0, text.content.find('\n')));
  const std::size_t mark = first_line.find_first_of(",;\t");
  if (mark == std::string::npos || first_line.find("start") == std::string::npos)
    return std::nullopt;
  return timed_from_table(Table(text, first_line[mark]), instance, order);
}

}  // namespace mega
