#include "io/config/load.hpp"

#include <fmt/core.h>

#include <utility>

#include "io/input/jobs/job_file.hpp"
#include "io/input/jobs/job_json.hpp"
#include "io/input/scaling/scaling.hpp"
#include "io/input/tables/cell_values.hpp"
#include "io/text/strings.hpp"
#include "io/text/text_file.hpp"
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

JobList load_jobs(const Config& config) {
  const ReadOptions options = read_options(config, config.timeline);
  if (config.file) return read_jobs(config.file->string(), read_bytes(*config.file), options);
  if ((config.typed_jobs && !config.machine_list && !config.setups) || !config.jobs) {
    JobList list = config.typed_jobs ? *config.typed_jobs
                                     : benchmark_list(config.benchmark_n.value_or(0),
                                                      config.benchmark_k.value_or(1));
    list.timeline = config.timeline;
    return list;
  }
  const auto placed = [](const std::optional<Setting>& setting) {
    return !setting ? PlacedJson() : PlacedJson(*setting->value, [&](const JsonPath& path) {
      return setting->place(path);
    });
  };
  const Setting& jobs = *config.jobs;
  JobList list = jobs_from_json(
      {placed(config.jobs), placed(config.machine_list), placed(config.setups)}, options);
  list.source = jobs.file ? jobs.file->name : "the given jobs";
  return list;
}

Instance load_instance(const Config& config, const JobList& jobs, int least_time_places) {
  Notes notes;
  const std::uint32_t machines = config.machines.value_or(jobs.machines.value_or(1));
  if (!jobs.plant.machines.empty() && jobs.plant.machines.size() != machines) {
    throw InputError(fmt::format("{}: it describes {} machines, so machines cannot be {}",
                                 jobs.source, jobs.plant.machines.size(), machines));
  }
  if (jobs.machines.value_or(machines) != machines)
    notes.note(fmt::format("machines = {} replaces the file's {}", machines, *jobs.machines));
  note_calendar(config, notes);
  Instance instance = make_instance(jobs, config.h, given_due_date(config, jobs.timeline, notes),
                                    machines, least_time_places);
  instance.notes.add_all(notes);
  return instance;
}

LoadedRun::LoadedRun(Config read, const JobList& jobs)
    : config(std::move(read)), instance(load_instance(config, jobs)), options(config.options) {
  if (config.stop_cost) {
    const Decimal unit = instance.cost(1);
    const std::optional<Decimal> finite = product(*config.stop_cost, {unit.divisor});
    options.stop.cost = finite ? finite->scaled(unit.places).value_or(kCostLimit) : kCostLimit;
  }
  if (options.algorithm == Algorithm::kMemetic) note_unused_by_memetic(config, instance.notes);
  if (instance.general() == nullptr) {
    options = with_defaults(options, instance.size());
    return;
  }
  if (!config.mutation_rate_given) options.ga.mutation_rate = general_options().ga.mutation_rate;
  options = with_general_defaults(options, *instance.general());
}

}  // namespace mega
