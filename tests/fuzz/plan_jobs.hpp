#pragma once

#include <cstdlib>
#include <string>

#include "io/input/jobs/job_file.hpp"
#include "io/input/scaling/scaling.hpp"
#include "io/output/report/report.hpp"
#include "io/output/result.hpp"
#include "io/output/schedule_table.hpp"
#include "mega/general_solve.hpp"

namespace mega::testing {

/// In text, a form feed starts a table of machines, changeovers or items.
inline void take_side_tables(std::string& bytes, ReadOptions& options) {
  for (std::size_t at = bytes.rfind('\f'); at != std::string::npos && !bytes.starts_with("PK");
       at = bytes.rfind('\f')) {
    for (SideTable& table : read_side_tables("table", bytes.substr(at + 1)))
      options.tables.all.push_back(std::move(table));
    bytes.resize(at);
  }
}

/// Reads, solves and writes. `choice` picks the options. Anything but InputError is a fault.
inline void plan_jobs(std::string bytes, std::size_t choice) try {
  constexpr Moment kInDecember2026 = 1'797'602'400;
  Inspection inspection;
  ReadOptions options{.k = choice % 7 == 0 ? 2U : 1U};
  if (choice % 2 == 0)
    options.timeline.calendar = {kInDecember2026, WorkingHours("Mon-Fri 8-15:59"), {}};
  if (choice % 4 == 0) options.timeline.unit = Unit::kHour;
  if (choice % 11 == 0) options.columns = {"-", "p", "due", "beta"};
  if (choice % 13 == 0) options.columns = {"due=Due", "-=Family"};
  if (choice % 3 == 0) options.inspection = &inspection;
  if (choice % 17 == 0) options.priorities = {{"High", "3"}, {"1", "2/h"}};
  if (choice % 19 == 0) options.alpha = "0.5";
  take_side_tables(bytes, options);
  const JobList list = read_jobs("jobs", std::move(bytes), options);
  if (list.jobs.size() > 300 || list.machines > 50) return;
  const bool has_dates = list.due_date || !list.dates[kDue].empty();
  const Instance instance =
      make_instance(list, has_dates ? std::nullopt : std::optional(Decimal{4, 1}), {},
                    list.machines.value_or(choice % 5 == 0 ? 3 : 1));
  // Solving takes far longer than reading.
  if (choice % 16 > 1) return;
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
