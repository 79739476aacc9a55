#include "input/timed_schedule.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <unordered_map>

#include "problem/permutation.hpp"
#include "text/cell_number.hpp"
#include "text/csv.hpp"
#include "text/json.hpp"
#include "text/strings.hpp"

namespace mega {
namespace {

class TimedReader {
 public:
  /// What one entry has under a name; empty if nothing.
  using Lookup = std::function<std::string(const char* name)>;

  TimedReader(const Text& text, const JobNames& names, std::size_t n, std::uint32_t machines)
      : text_(text), names_(names), n_(n), machines_(machines) {
    for (JobIndex job = 0; job < n; ++job) jobs_.emplace(names(job), job);
  }

  /// `offset` finds the entry in the file, which can be slow.
  void add(const Lookup& lookup, const std::function<std::size_t()>& offset) {
    const auto number = [&](const char* name) -> std::optional<Decimal> {
      const std::string cell = lookup(name);
      const std::optional<Decimal> value = Decimal::parse(cell);
      if (!cell.empty() && (!value || value->digits < 0))
        text_.fail(offset(),
                   fmt::format("{} must be a plain number, 0 or more, not {}", name, cited(cell)));
      return value;
    };
    const std::string id = lookup("job");
    auto job = jobs_.find(id);
    if (job == jobs_.end() && id.starts_with('\''))
      job = jobs_.find(id.substr(1));  // See csv_cell().
    if (job == jobs_.end()) text_.fail(offset(), fmt::format("there is no job {}", cited(id)));
    const std::optional<Decimal> start = number("start");
    if (!start) text_.fail(offset(), "start is missing");
    const Decimal machine = number("machine").value_or(Decimal{machines_ == 1 ? 1 : 0});
    if (machine.places > 0 || machine.digits < 1 || machine.digits > machines_) {
      text_.fail(offset(), fmt::format("machine must be a whole number from 1 to {}", machines_));
    }
    schedule_.entries.push_back(
        {job->second, static_cast<std::uint32_t>(machine.digits - 1), *start, number("end")});
  }

  TimedSchedule finish(std::optional<Decimal> cost) {
    std::vector<JobIndex> named;
    named.reserve(n_);
    for (const TimedSchedule::Entry& entry : schedule_.entries) named.push_back(entry.job);
    if (const auto fault =
            permutation_fault(named, n_, [&](JobIndex job) { return cited(names_(job)); }))
      text_.fail(*fault);
    return {std::move(schedule_.entries), cost};
  }

 private:
  const Text& text_;
  const JobNames& names_;
  std::size_t n_;
  std::uint32_t machines_;
  std::unordered_map<std::string, JobIndex> jobs_;
  TimedSchedule schedule_;
};

std::optional<TimedSchedule> timed_from_json(const Text& text,
                                             const std::function<TimedReader()>& make_reader) {
  const Json document = parse_json(text);
  if (!document.contains("schedule") || !document["schedule"].is_array()) return std::nullopt;
  TimedReader reader = make_reader();
  std::size_t index = 0;
  for (const Json& entry : document["schedule"]) {
    const auto lookup = [&](const char* name) -> std::string {
      if (!entry.contains(name) || entry[name].is_null()) return {};
      return entry[name].is_string() ? entry[name].get<std::string>() : dump_compact(entry[name]);
    };
    reader.add(lookup, [&] { return locate(text, {"schedule", std::to_string(index)}); });
    ++index;
  }
  if (!document.contains("cost") || document["cost"].is_null()) return reader.finish(std::nullopt);
  const std::optional<Decimal> cost = as_decimal(document["cost"]);
  if (!cost || cost->digits < 0)
    text.fail(locate(text, {"cost"}), "cost must be a number, 0 or more, of 18 digits at most");
  return reader.finish(cost);
}

std::optional<TimedSchedule> timed_from_table(const Text& text,
                                              const std::function<TimedReader()>& make_reader) {
  const std::string first_line =
      lower_case(std::string_view(text.content).substr(0, text.content.find('\n')));
  const std::size_t mark = first_line.find_first_of(",;\t");
  if (mark == std::string::npos || first_line.find("start") == std::string::npos)
    return std::nullopt;
  RowReader rows(text, first_line[mark]);
  Row header;
  rows.next(header);
  const auto column = [&](std::string_view name) {
    const auto named = [&](const Cell& cell) { return lower_case(cell.text) == name; };
    return static_cast<std::size_t>(std::find_if(header.begin(), header.end(), named) -
                                    header.begin());
  };
  if (column("job") == header.size() || column("start") == header.size()) return std::nullopt;

  TimedReader reader = make_reader();
  for (Row row; rows.next(row);) {
    if (row.size() > header.size())
      text.fail(row[header.size()].offset, "this row has more cells than the header");
    const auto lookup = [&](std::string_view name) {
      std::string cell = column(name) < row.size() ? row[column(name)].text : "";
      const CellNumber number(cell);
      if (name == "job" || rows.separator() != ';' || !number.is_number()) return cell;
      if (number.is_ambiguous())
        text.fail(row[column(name)].offset,
                  fmt::format("{} is ambiguous: {}; write it without a thousands separator", name,
                              cited(cell)));
      return number.reading();
    };
    reader.add(lookup, [&] { return row.front().offset; });
  }
  return reader.finish(std::nullopt);
}

}  // namespace

std::optional<TimedSchedule> read_timed_schedule(const Text& text, const JobNames& names,
                                                 std::size_t n, std::uint32_t machines) {
  const auto make_reader = [&] { return TimedReader(text, names, n, machines); };
  return trimmed(text.content).starts_with('{') ? timed_from_json(text, make_reader)
                                                : timed_from_table(text, make_reader);
}

}  // namespace mega
