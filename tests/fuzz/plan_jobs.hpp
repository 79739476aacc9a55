#pragma once

#include <cstdlib>
#include <string>

#include "io/input/jobs/job_file.hpp"
#include "io/input/scaling/scaling.hpp"
#include "io/output/report.hpp"
#include "io/output/result.hpp"
#include "io/output/schedule_table.hpp"
#include "mega/general_solve.hpp"

namespace mega::testing {

/// Reads, solves and writes. `choice` picks the options. Anything but InputError is a fault.
inline void plan_jobs(std::string bytes, std::size_t choice) try {
  constexpr Moment kInDecember2026 = 1'797'602'400;
  ReadOptions options{.k = choice % 7 == 0 ? 2U : 1U};
  if (choice % 2 == 0)
    options.timeline.calendar = {kInDecember2026, WorkingHours("Mon-Fri 8-15:59"), {}};
  if (choice % 4 == 0) options.timeline.unit = Unit::kHour;
  if (choice % 11 == 0) options.columns = {"-", "p", "due", "beta"};
  const JobList list = read_jobs("jobs", std::move(bytes), options);
  if (list.jobs.size() > 300 || list.machines > 50) return;
  const bool has_dates = list.due_date || !list.dates[kDue].empty();
  const Instance instance =
      make_instance(list, has_dates ? std::nullopt : std::optional(Decimal{4, 1}), {},
                    list.machines.value_or(choice % 5 == 0 ? 3 : 1));
  const GeneralSolution solution =
      instance.general() != nullptr
          ? solve_general(*instance.general(), {.hardware = {Backend::kCpu, 1},
                                                .ga = {.population = 4, .generations = 2},
                                                .validate = Validate::kAll})
          : GeneralSolution{{solve(std::get<Problem>(instance.problem),
                                   {.algorithm = Algorithm::kExact, .stop = {.seconds = 0.01}}),
                             {}}};
  if (!Json::accept(dump_pretty(result_json({instance, solution, {}})))) std::abort();
  if (report_html(instance, solution, {}).find("<script") != std::string::npos) std::abort();
  const ScheduleTable table(instance, solution);
  if (table.row(0).size() != table.header().size()) std::abort();
} catch (const InputError&) {
  return;
}

}  // namespace mega::testing
