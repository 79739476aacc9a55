#include "io/config/load.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <sstream>
#include <utility>

#include "io/input/jobs/job_file.hpp"
#include "io/input/jobs/job_json.hpp"
#include "io/input/previous_plan.hpp"
#include "io/input/scaling/scaling.hpp"
#include "io/input/tables/cell_values.hpp"
#include "io/text/strings.hpp"
#include "io/text/text_file.hpp"
#include "io/text/words.hpp"
#include "mega/errors.hpp"
#include "mega/general_solve.hpp"
#include "solver/defaults.hpp"

namespace mega {
namespace {

ReadOptions read_options(const Config& config, const Timeline& timeline) {
  return {config.file_k.value_or(1), config.sheet,
          config.columns.value_or(std::vector<std::string>()), timeline,
          config.calendar.date_order};
}

PlacedJson placed(const std::optional<Setting>& setting) {
  return !setting ? PlacedJson() : PlacedJson(*setting->value, [&](const JsonPath& path) {
    return setting->place(path);
  });
}

std::optional<std::string> rate_text(
    const std::optional<std::variant<Decimal, std::string>>& rate) {
  if (!rate) return std::nullopt;
  const auto* const number = std::get_if<Decimal>(&*rate);
  return number != nullptr ? number->text() : std::get<std::string>(*rate);
}

/// From "High=3,Low=1", or from an object.
std::vector<std::pair<std::string, std::string>> priorities_of(const Setting& given) {
  std::vector<std::pair<std::string, std::string>> priorities;
  const Json& value = *given.value;
  if (value.is_object()) {
    for (const auto& [word, rate] : value.items())
      priorities.emplace_back(word, json_name(rate).value_or(""));
  }
  std::istringstream entries(value.is_string() ? value.get<std::string>() : "");
  for (std::string entry; std::getline(entries, entry, ',');) {
    const std::size_t sign = std::min(entry.rfind('='), entry.size());
    priorities.emplace_back(trimmed(entry.substr(0, sign)),
                            trimmed(entry.substr(std::min(sign + 1, entry.size()))));
  }
  std::set<std::string> words;
  const auto is_bad = [&](const auto& entry) {
    return entry.first.empty() || entry.second.empty() || !words.insert(folded(entry.first)).second;
  };
  if (priorities.empty() || std::ranges::any_of(priorities, is_bad))
    given.fail(
        R"(--priorities (instance.priorities) needs one rate for each word, as in "High=3,Normal=2,Low=1")");
  return priorities;
}

SideTables side_tables_of(const Config& config) {
  SideTables tables;
  const PlacedJson given = placed(config.tables);
  for (std::size_t k = 0; given && k < given->size(); ++k) {
    const Json& entry = (*given)[k];
    if (entry.is_string()) {
      const auto& path = entry.get_ref<const std::string&>();
      std::ranges::move(read_side_tables(path, read_bytes(path)), std::back_inserter(tables.all));
    } else if (std::optional<SideTable> table =
                   SideTable::of(fmt::format("table {}", k + 1), table_from_json(given[k]))) {
      tables.all.push_back(*std::move(table));
    }
  }
  return tables;
}

/// A text is read like a cell of the file's due dates.
std::optional<Decimal> given_due_date(const Config& config, const Timeline& timeline,
                                      Notes& notes) {
  if (!config.due_date) return std::nullopt;
  const auto* const number = std::get_if<Decimal>(&*config.due_date);
  const Cell cell{number != nullptr ? number->text() : std::get<std::string>(*config.due_date)};
  const std::optional<WrittenDate> date = WrittenDate::parse(cell.text);
  if (number != nullptr && !date) return *number;
  CellValues values(read_options(config, timeline), /*semicolons=*/false);
  const Heading heading("due");
  try {
    // A midnight that is typed on its own is meant, and is no date without a time.
    if (!date || !date->time) values.observe(heading, cell);
    const Decimal due = values.value(heading, cell);
    notes.add_all(values.notes());
    return due;
  } catch (const InputError& error) {
    throw InputError(fmt::format("--due-date (due_date): {}", error.what()));
  }
}

void note_calendar(const Config& config, Notes& notes) {
  const std::optional<Moment>& from = config.timeline.calendar.from();
  const std::optional<std::string>& hours = config.calendar.hours;
  if (!from) {
    if (hours)
      notes.warn("without --from, the working hours only give the length of a day and a week");
    return;
  }
  notes.note(fmt::format(
      "time 0 is {}, and {}{}", moment_text(*from),
      hours ? "jobs and costs pause outside " + printable(*hours, 200)
            : "without --hours the machines work around the clock",
      config.calendar.closed ? fmt::format(", {} on closed days", hours ? "and" : "but not") : ""));
}

void note_unused_by_memetic(const Config& config, Notes& notes) {
  const GaOptions& given = config.options.ga;
  const GaOptions usual;
  const bool has_usual_rate = given.mutation_rate == usual.mutation_rate ||
                              given.mutation_rate == general_options().ga.mutation_rate;
  for (const auto& [key, is_usual] :
       {std::pair{"ga.mutation_rate", has_usual_rate},
        {"ga.duplicates", given.duplicates == usual.duplicates},
        {"ga.v_shape", given.rules.v_shape == usual.rules.v_shape},
        {"ga.start_rule", given.rules.start_rule == usual.rules.start_rule}}) {
    if (!is_usual) notes.warn(fmt::format(R"(the algorithm "memetic" does not use {})", key));
  }
}

}  // namespace

std::vector<std::filesystem::path> table_files(const Config& config) {
  std::vector<std::filesystem::path> files;
  for (const Json& entry : config.tables ? *config.tables->value : Json::array()) {
    if (entry.is_string()) files.emplace_back(entry.get<std::string>());
  }
  return files;
}

JobList load_jobs(const Config& config, Inspection* inspection) {
  ReadOptions options = read_options(config, config.timeline);
  options.alpha = rate_text(config.alpha);
  options.beta = rate_text(config.beta);
  if (config.priorities) options.priorities = priorities_of(*config.priorities);
  options.tables = side_tables_of(config);
  options.inspection = inspection;
  for (const SideTable& table : options.tables.all) {
    if (inspection != nullptr) inspection->sheets.push_back(table.inspected());
  }
  if (config.file) return read_jobs(config.file->string(), read_bytes(*config.file), options);
  if ((config.typed_jobs && !config.machine_list && !config.setups && !config.tables) ||
      !config.jobs) {
    JobList list = config.typed_jobs ? *config.typed_jobs
                                     : benchmark_list(config.benchmark_n.value_or(0),
                                                      config.benchmark_k.value_or(1));
    list.timeline = config.timeline;
    return list;
  }
  const Setting& jobs = *config.jobs;
  JobList list = jobs_from_json(
      {placed(config.jobs), placed(config.machine_list), placed(config.setups)}, options);
  list.source = jobs.file ? jobs.file->name : "the given jobs";
  return list;
}

Instance load_instance(const Config& config, const JobList& jobs, int least_time_places) {
  Notes notes;
  const std::uint32_t machines = config.machines.value_or(jobs.machines.value_or(1));
  const std::size_t listed = jobs.plant.machines.size();
  if (listed > 0 && (jobs.plant.may_have_more ? machines < listed : machines != listed)) {
    throw InputError(fmt::format("{}: it describes {} machines, so machines cannot be {}",
                                 jobs.source, listed, machines));
  }
  if (jobs.machines.value_or(machines) != machines && listed == 0)
    notes.note(fmt::format("machines = {} replaces the file's {}", machines, *jobs.machines));
  note_calendar(config, notes);
  const std::optional<Decimal> due_date = given_due_date(config, jobs.timeline, notes);
  const auto instance_of = [&](const JobList& list) {
    Instance instance = make_instance(list, config.h, due_date, machines, least_time_places);
    instance.notes.add_all(notes);
    return instance;
  };
  if (!config.previous && (listed == 0 || listed == machines)) return instance_of(jobs);

  JobList changed = jobs;
  if (listed > 0) changed.plant.add_machines(machines);
  if (!config.previous) return instance_of(changed);
  const Instance whole = instance_of(changed);
  const std::string name = config.previous->string();
  const std::optional<TimedSchedule> plan =
      read_timed_schedule(name, read_bytes(name), whole, config.calendar.date_order);
  if (!plan)
    throw InputError(
        name + ": a previous plan needs the columns job and start, as --schedule writes them");
  follow_previous_plan(changed, whole, *plan, name);
  return instance_of(changed);
}

LoadedRun::LoadedRun(Config read, const JobList& jobs)
    : config(std::move(read)), instance(load_instance(config, jobs)), options(config.options) {
  if (config.stop_cost) {
    const Decimal unit = instance.cost(1);
    const std::optional<Decimal> finite = product(*config.stop_cost, {unit.divisor});
    options.stop.cost = finite ? finite->scaled(unit.places).value_or(kCostLimit) : kCostLimit;
  }
  if (options.algorithm == Algorithm::kMemetic) note_unused_by_memetic(config, instance.notes);
  if (options.algorithm != Algorithm::kMemetic && options.ga.stretches != 1)
    instance.notes.warn(R"(only the algorithm "memetic" uses ga.stretches)");
  if (instance.general() == nullptr) {
    options = with_defaults(options, instance.size());
    return;
  }
  if (!config.mutation_rate_given) options.ga.mutation_rate = general_options().ga.mutation_rate;
  options = with_general_defaults(options, *instance.general());
}

}  // namespace mega
