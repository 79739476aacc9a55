#include "io/input/jobs/job_json.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/input/jobs/job_rows.hpp"
#include "io/input/tables/header.hpp"
#include "io/text/cell_number.hpp"
#include "io/text/strings.hpp"
#include "io/text/words.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

/// A cell's offset is its job times this, plus its key's number. An object has fewer keys.
constexpr std::size_t kKeysEach = 1 << 16;
constexpr std::size_t kWholeJob = kKeysEach - 1;

/// A string that holds a plain number is one, unless it is an id.
Cell json_cell(const Json& value, std::size_t offset, bool is_id) {
  if (value.is_null()) return {{}, offset};
  if (const std::optional<std::string> number = number_text(value))
    return {*number, offset, Cell::kNumber};
  if (!value.is_string()) return {printable(dump_compact(value)), offset};
  const auto& text = value.get_ref<const std::string&>();
  if (is_id) return {text, offset};
  return {std::string(trimmed(text)), offset,
          Decimal::is_well_formed(trimmed(text)) ? Cell::kNumber : Cell::kText};
}

std::string key_at(const Json& object, std::size_t offset) {
  const std::size_t key = offset % kKeysEach;
  return object.is_object() && key < object.size()
             ? std::next(object.begin(), static_cast<std::ptrdiff_t>(key)).key()
             : "";
}

/// path(offset) leads to a cell.
template <class Path>
Places json_places(const JsonPlacer& place, Path path) {
  const auto job = [](std::size_t offset) { return fmt::format("job {}", offset / kKeysEach + 1); };
  return {place({}),
          [&place, path, job](std::size_t offset) {
            return fmt::format("{}: {}", place(path(offset)), job(offset));
          },
          job};
}

Columns columns_of(const Row& keys, const ReadOptions& options) {
  return options.columns.empty() || are_by_header(options.columns)
             ? Columns::named(keys, options.columns)
             : Columns::listed(options.columns, keys);
}

/// Each job's keys are named like a table's columns, and may differ from the last job's.
JobList jobs_from_objects(const Json& jobs, const JsonPlacer& place, const ReadOptions& options) {
  JobRows rows{.for_each = {},
               .places = json_places(place,
                                     [&](std::size_t offset) {
                                       return JsonPath{std::to_string(offset / kKeysEach),
                                                       key_at(jobs[offset / kKeysEach], offset)};
                                     }),
               .are_records = true};
  Notes notes;
  rows.for_each = [&](const JobRows::Visit& visit) {
    Row keys;
    Row row;
    Columns columns;
    for (std::size_t job = 0; job < jobs.size(); ++job) {
      const std::size_t first = job * kKeysEach;
      if (!jobs[job].is_object() || jobs[job].empty() || jobs[job].size() >= kWholeJob)
        rows.places.fail(first + kWholeJob,
                         R"(a job is an object such as {"p": 20, "alpha": 4, "beta": 5})");
      const auto& entries = jobs[job].get_ref<const Json::object_t&>();
      if (!std::ranges::equal(
              keys, entries, {}, &Cell::text,
              [](const auto& entry) -> const std::string& { return entry.first; })) {
        keys.clear();
        for (const auto& entry : entries) keys.push_back({entry.first, first + keys.size()});
        columns = columns_of(keys, options);
        if (job > 0 && notes.all().size() < 20) columns.add_notes(notes, std::nullopt);
      }
      row.clear();
      for (const auto& [key, value] : entries) {
        const bool is_id = row.size() == columns.index(Role::kId);
        if (is_id && (is_empty_text(value) || value.is_structured() || value.is_boolean()))
          rows.places.fail(first + row.size(), "an id is a number, or a string that is not empty");
        row.push_back(json_cell(value, first + row.size(), is_id));
      }
      row.resize(std::max(row.size(), columns.headings().size()) + 1, {{}, first + kWholeJob});
      visit(columns, row);
    }
  };
  JobList list = read_job_rows(rows, options);
  list.notes.add_all(notes);
  return list;
}

bool is_list(const Json& value) { return value.is_array(); }

/// Its other values are left to the caller.
JobList jobs_from_lists(const Json& object, const JsonPlacer& place, const ReadOptions& options) {
  Row keys;
  std::vector<const Json*> lists;
  std::size_t index = 0;
  for (const auto& [key, value] : object.items()) {
    const std::size_t offset = std::min(index++, kWholeJob);
    if (!is_list(value)) continue;
    keys.push_back({key, offset});
    lists.push_back(&value);
    if (value.size() != lists[0]->size() || value.empty()) {
      throw InputError(fmt::format(
          "{}: the lists need one entry for each job; {} has {} and {} has {}", place({key}),
          cited(keys[0].text), lists[0]->size(), cited(key), value.size()));
    }
  }
  const Places places = json_places(place, [&](std::size_t offset) {
    return JsonPath{key_at(object, offset), std::to_string(offset / kKeysEach)};
  });
  const Columns columns = columns_of(keys, options);
  const auto for_each = [&](const JobRows::Visit& visit) {
    for (std::size_t job = 0; job < lists[0]->size(); ++job) {
      Row row;
      for (const Json* const list : lists)
        row.push_back(json_cell((*list)[job], job * kKeysEach + keys[row.size()].offset,
                                row.size() == columns.index(Role::kId)));
      if (std::ranges::none_of(row, is_filled)) continue;
      row.resize(columns.headings().size(), {{}, job * kKeysEach + kWholeJob});
      visit(columns, row);
    }
  };
  return read_job_rows({for_each, places}, options);
}

/// The keys that stand beside the jobs.
void read_settings(const Text& text, const Json& document, bool wrapped, JobList& list) {
  Mentions ignored;
  for (const auto& item : document.items()) {
    const std::string& key = item.key();
    const Json& value = item.value();
    if (value.is_null() || key == "machines" || key == "setups" ||
        (wrapped ? key == "jobs" : is_list(value)))
      continue;
    const auto place = [&] { return text.place(locate(text, {key})); };
    const Role role = Heading(key).role;
    if (key == "due_date" || (!wrapped && role == Role::kDue)) {
      const Decimal due = json_decimal(value, "the due date", place);
      if (list.due_date.value_or(due) != due || !list.dates[kDue].empty())
        throw InputError(place() + ": the due date differs from the jobs' own");
      if (due.digits < 0) list.due_date_fault = place() + ": the due date is negative";
      list.due_date = due;
    } else if ((role != Role::kId && role < Role::kIrrelevant) ||
               is_among(key, "m h unit units calendar")) {
      list.notes.warn(fmt::format("the key {} beside the jobs is not honoured", cited(key)));
    } else {
      ignored.add([&] { return cited(key); });
    }
  }
  if (ignored) list.notes.note("keys beside the jobs that are ignored: " + ignored.text());
}

/// read(jobs, place, options) reads what a table could hold.
template <class Read>
JobList with_plant(const PlantJson& given, const ReadOptions& options, Read read) {
  const std::optional<Json> plain = without_plant_keys(given);
  ReadOptions of_jobs = options;
  of_jobs.has_own_plant = plain || given.setups || (given.machines && given.machines->is_array());
  JobList list = read(
      plain ? *plain : *given.jobs, [&](const JsonPath& path) { return given.jobs.place(path); },
      of_jobs);
  read_plant(given, options, list);
  return list;
}

/// Lists of columns that stand beside the other keys. "machines" may be one of either.
JobList jobs_from_bare_lists(const PlacedJson& file, const ReadOptions& options) {
  Json columns = *file;
  const PlacedJson machines = file["machines"];
  const bool is_column =
      machines && is_list(*machines) && std::ranges::none_of(*machines, &Json::is_object);
  if (!is_column) columns.erase("machines");
  columns.erase("setups");
  const PlacedJson jobs(columns, [&](const JsonPath& path) { return file.place(path); });
  if (std::none_of(columns.begin(), columns.end(), is_list))
    file.fail(R"(the object has no list "jobs")");
  return with_plant({jobs, is_column ? PlacedJson() : machines, file["setups"]}, options,
                    jobs_from_lists);
}

bool is_keyed(const Json& jobs) {
  return jobs.is_object() && !jobs.empty() &&
         std::all_of(jobs.begin(), jobs.end(), [](const Json& job) { return job.is_object(); });
}

/// An object with each job under its id. pandas writes one with each column under its name instead.
JobList jobs_from_keyed(const PlantJson& given, const ReadOptions& options) {
  const Json& keyed = *given.jobs;
  const auto names_of = [](const Json& object) {
    Row keys;
    for (const auto& item : object.items()) keys.push_back({item.key()});
    return keys;
  };
  const Row outer = names_of(keyed);
  const Row inner = names_of(keyed.front());
  const bool is_by_column =
      std::ranges::none_of(inner, names_p) && std::ranges::any_of(outer, names_p);
  const Row& ids = is_by_column ? inner : outer;
  Json jobs = Json::array();
  for (const Cell& id : ids) {
    Json& job = jobs.emplace_back(is_by_column ? Json::object() : keyed[id.text]);
    for (const Cell& column : is_by_column ? outer : Row{})
      job[column.text] = keyed[column.text].value(id.text, Json());
    if (!Columns::named(names_of(job)).index(Role::kId)) job["id"] = id.text;
  }
  if (is_by_column &&
      std::ranges::any_of(keyed, [&](const Json& column) { return column.size() != ids.size(); }))
    given.jobs.fail("the columns need one entry for each job");
  const auto place = [&](JsonPath path) {
    if (!path.empty()) path[0] = ids[std::stoul(path[0])].text;
    if (is_by_column && path.size() > 1) std::swap(path[0], path[1]);
    return given.jobs.place(path);
  };
  return jobs_from_json({{jobs, place}, given.machines, given.setups}, options);
}

}  // namespace

JobList jobs_from_json(const PlantJson& given, const ReadOptions& options) {
  if (is_keyed(*given.jobs)) return jobs_from_keyed(given, options);
  return with_plant(
      given, options, [](const Json& jobs, const JsonPlacer& place, const ReadOptions& of_jobs) {
        if (jobs.is_object() && !jobs.empty() && std::all_of(jobs.begin(), jobs.end(), is_list))
          return jobs_from_lists(jobs, place, of_jobs);
        if (!jobs.is_array() || jobs.empty())
          throw InputError(place({}) +
                           ": expected a list of one job or more, or a list for each column");
        return jobs_from_objects(jobs, place, of_jobs);
      });
}

JobList read_json_jobs(const Text& text, const ReadOptions& options) {
  const Json document = parse_json(text);
  const PlacedJson file(document, [&](const JsonPath& path) {
    return path.empty() || path == JsonPath{"jobs"} ? text.name : text.place(locate(text, path));
  });
  if (!document.is_object() || (is_keyed(document) && !document.contains("jobs")))
    return jobs_from_json({file}, options);
  const bool wrapped = document.contains("jobs");
  JobList list = wrapped ? jobs_from_json({file["jobs"], file["machines"], file["setups"]}, options)
                         : jobs_from_bare_lists(file, options);
  read_settings(text, document, wrapped, list);
  return list;
}

Table table_from_json(const PlacedJson& columns) {
  if (!columns->is_object() || columns->empty() || columns->size() >= kWholeJob ||
      !std::all_of(columns->begin(), columns->end(), is_list))
    columns.fail("a table is a file's path, or an object with a list for each column");
  std::vector<Row> rows(1);
  for (const auto& [key, cells] : columns->items()) {
    if (cells.size() != columns->front().size())
      columns[key].fail("the lists need the same length");
    rows.resize(cells.size() + 1);
    rows[0].push_back({key, rows[0].size()});
    for (std::size_t row = 1; row < rows.size(); ++row)
      rows[row].push_back(json_cell(cells[row - 1], row * kKeysEach + rows[row].size(), false));
  }
  const auto row_name = [](std::size_t offset) {
    return fmt::format("row {}", offset / kKeysEach);
  };
  const Places places{columns.place(),
                      [row_name, whole = columns.place(), header = rows[0]](std::size_t offset) {
                        return fmt::format("{}: {} of {}", whole, row_name(offset),
                                           cited(header[offset % kKeysEach].text));
                      },
                      row_name};
  for (Row& row : rows) {
    while (!row.empty() && !is_filled(row.back())) row.pop_back();
  }
  std::erase_if(rows, [](const Row& row) { return row.empty(); });
  return {std::move(rows), places};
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
