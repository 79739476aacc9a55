#include "io/config/load.hpp"

#include <fmt/core.h>

#include <utility>

#include "io/input/jobs/job_file.hpp"
#include "io/input/jobs/job_json.hpp"
#include "io/input/scaling/scaling.hpp"
#include "io/input/tables/cell_values.hpp"
#include "io/text/strings.hpp"
#include "io/text/text_file.hpp"
#include "mega/dated_solve.hpp"
#include "mega/errors.hpp"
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

}  // namespace

JobList load_jobs(const Config& config) {
  const ReadOptions options = read_options(config, config.timeline);
  if (config.file) return read_jobs(config.file->string(), read_bytes(*config.file), options);
  if (config.typed_jobs || !config.jobs) {
    JobList list = config.typed_jobs ? *config.typed_jobs
                                     : benchmark_list(config.benchmark_n.value_or(0),
                                                      config.benchmark_k.value_or(1));
    list.timeline = config.timeline;
    return list;
  }
  const Setting& jobs = *config.jobs;
  JobList list =
      jobs_from_json(*jobs.value, [&](const JsonPath& path) { return jobs.place(path); }, options);
  list.source = jobs.file ? jobs.file->name : "the given jobs";
  return list;
}

Instance load_instance(const Config& config, const JobList& jobs, int least_time_places) {
  Notes notes;
  const std::uint32_t machines = config.machines.value_or(jobs.machines.value_or(1));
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
  if (instance.dated() == nullptr) {
    options = with_defaults(options, instance.size());
    return;
  }
  if (!config.mutation_rate_given) options.ga.mutation_rate = dated_options().ga.mutation_rate;
  options = with_dated_defaults(options, instance.size());
}

}  // namespace mega
