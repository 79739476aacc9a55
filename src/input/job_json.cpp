#include "input/job_json.hpp"

#include <fmt/core.h>

#include "input/header.hpp"
#include "mega/errors.hpp"
#include "text/cell_number.hpp"
#include "text/strings.hpp"

namespace mega {
namespace {

/// Reads one job after another, whose keys are named like a table's columns.
class JsonJobReader {
 public:
  explicit JsonJobReader(const JsonPlacer& place) : place_(place) {}

  void add(const Json& job) {
    if (!job.is_object())
      fail({}, R"(a job is an object such as {"p": 20, "alpha": 4, "beta": 5})");
    const HeaderColumns& columns = columns_of(job);
    const auto entry = [&](std::size_t column) {
      return std::next(job.begin(), static_cast<std::ptrdiff_t>(column));
    };
    const auto number = [&](const std::vector<std::size_t>& found, const char* what) {
      if (found.empty() || entry(found[0])->is_null()) fail({}, fmt::format("{} is missing", what));
      if (found.size() > 1) fail(entry(found[1]).key(), fmt::format("{} is given twice", what));
      return json_decimal(*entry(found[0]), what, [&] { return where(entry(found[0]).key()); });
    };

    std::array<Decimal, kFieldCount> values;
    for (const Field field : {kP, kAlpha, kBeta}) {
      values[field] = number(columns.fields[field], kFieldNames[field]);
      if (const auto fault = field_fault(field, values[field]))
        fail(entry(columns.fields[field][0]).key(), *fault);
    }
    for (const Date date : kDates) {
      const std::vector<std::size_t>& found = columns.dates[date];
      if (found.empty() || (date != kDue && found.size() == 1 && entry(found[0])->is_null()))
        continue;
      const Decimal value = number(found, kDateWords[date]);
      const std::string fault =
          value.digits < 0
              ? fmt::format("{}: {} is negative", where(entry(found[0]).key()), kDateWords[date])
              : "";
      if (fault.empty()) {
        list.set_date(list.jobs.size(), date, value);
      } else if (date == kRelease) {
        throw InputError(fault);
      } else if (list.due_date_fault.empty()) {
        list.due_date_fault = fault;  // The config may replace the due dates.
      }
    }
    add_id(columns.id.empty() ? Json() : *entry(columns.id[0]));
    list.jobs.push_back(values);
  }

  JobList list;
  bool any_id = false;

 private:
  const HeaderColumns& columns_of(const Json& job) {
    const auto& entries = job.get_ref<const Json::object_t&>();
    const auto same = [](const Cell& cell, const auto& entry) { return cell.text == entry.first; };
    if (!std::equal(keys_.begin(), keys_.end(), entries.begin(), entries.end(), same)) {
      keys_.clear();
      for (const auto& entry : entries) keys_.push_back({entry.first});
      columns_ = HeaderColumns(keys_);
    }
    return columns_;
  }

  /// A job without an id goes by its number.
  void add_id(const Json& id) {
    std::string text = number_text(id).value_or(std::to_string(list.jobs.size() + 1));
    if (id.is_string()) text = id.get<std::string>();
    if (text.empty() || id.is_structured() || id.is_boolean())
      fail({}, "an id is a number, or a string that is not empty");
    any_id |= !id.is_null();
    list.names.numeric &= id.is_null() || id.is_number_unsigned();
    list.names.ids.push_back(std::move(text));
  }

  [[nodiscard]] std::string where(const std::string& key) const {
    return fmt::format("{}: job {}", place_({std::to_string(list.jobs.size()), key}),
                       list.jobs.size() + 1);
  }
  [[noreturn]] void fail(const std::string& key, const std::string& cause) const {
    throw InputError(fmt::format("{}: {}", where(key), cause));
  }

  const JsonPlacer& place_;
  Row keys_;
  HeaderColumns columns_{Row{}};
};

}  // namespace

JobList jobs_from_json(const Json& jobs, const JsonPlacer& place) {
  if (!jobs.is_array() || jobs.empty())
    throw InputError(place({}) + ": expected a list of one job or more");
  JsonJobReader reader(place);
  for (const Json& job : jobs) reader.add(job);
  JobNames& names = reader.list.names;
  if (!reader.any_id) names.ids = {};
  if (const auto repeat = names.first_repeat()) {
    const auto [job, earlier] = *repeat;
    throw InputError(fmt::format("{}: job {}: the id {} is repeated; job {} has it too",
                                 place({std::to_string(job)}), job + 1, cited(names(job)),
                                 earlier + 1));
  }
  reader.list.settle_dates([&](std::size_t job, Date /*date*/) {
    return fmt::format("{}: job {}", place({std::to_string(job)}), job + 1);
  });
  return std::move(reader.list);
}

Decimal json_decimal(const Json& value, const char* what,
                     const std::function<std::string()>& place) {
  std::optional<std::string> text = number_text(value);
  if (value.is_string()) {
    const std::string_view cell = trimmed(value.get_ref<const std::string&>());
    const CellNumber number(cell);
    if (Decimal::is_well_formed(cell)) text = cell;
    if (!text && number.is_number() && !number.is_ambiguous()) text = number.reading();
  }
  if (!text)
    throw InputError(fmt::format("{}: {} is not a plain number: {}", place(), what,
                                 printable(dump_compact(value))));
  const std::optional<Decimal> number = Decimal::parse(*text);
  if (!number) throw InputError(fmt::format("{}: {}", place(), too_many_digits(what, *text)));
  return *number;
}

JobList read_json_jobs(const Text& text) {
  const Json document = parse_json(text);
  const bool wrapped = document.is_object();
  if (wrapped && !document.contains("jobs")) text.fail(0, R"(the object has no list "jobs")");
  JobList list = jobs_from_json(wrapped ? document["jobs"] : document, [&](JsonPath path) {
    if (wrapped) path.insert(path.begin(), "jobs");
    return text.place(locate(text, path));
  });
  if (wrapped && document.contains("due_date") && !document["due_date"].is_null()) {
    const auto place = [&] { return text.place(locate(text, {"due_date"})); };
    const Decimal due = json_decimal(document["due_date"], "the due date", place);
    if (list.due_date.value_or(due) != due || !list.dates[kDue].empty())
      throw InputError(place() + ": the due date differs from the jobs' own");
    list.due_date = due;
  }
  return list;
}

Json jobs_json(const JobList& list) {
  Json::array_t jobs;
  jobs.reserve(list.jobs.size());
  for (const auto& job : list.jobs) {
    Json& object = jobs.emplace_back();
    for (const Field field : {kP, kAlpha, kBeta})
      object[kFieldNames[field]] = exact_json(job[field]);
    for (const Date date : kDates) {
      const std::optional<Decimal> value = list.date(jobs.size() - 1, date);
      if (const auto given = date == kDue && !value ? list.due_date : value)
        object[kDateNames[date]] = exact_json(*given);
    }
  }
  return jobs;
}

}  // namespace mega
