#include "output/run_csv.hpp"

#include <fmt/core.h>

#include "problem/scheduled_job.hpp"
#include "text/csv.hpp"
#include "text/output_file.hpp"

namespace mega {

void write_schedule(const std::filesystem::path& path, const Instance& instance,
                    const Schedule& schedule) {
  OutputFile file(path);
  const DatedProblem* const dated = instance.dated();
  file.write(fmt::format("position,job,start,end,earliness,tardiness,cost{}\n",
                         dated != nullptr ? ",machine,release,due_from,due" : ""));
  const auto time = [&](Time value) { return instance.time(value).text(); };
  std::size_t position = 0;
  for (const ScheduledJob& one : instance.scheduled(schedule)) {
    file.write(fmt::format("{},{},{},{},{},{},{}", ++position, csv_cell(instance.names(one.job)),
                           time(one.start), time(one.end), time(one.earliness), time(one.tardiness),
                           instance.cost(one.cost).text()));
    if (dated != nullptr) {
      const DatedJob& job = dated->jobs()[one.job];
      file.write(fmt::format(",{},{},{},{}", one.machine + 1, time(job.release), time(job.due_from),
                             time(job.due)));
    }
    file.write("\n");
  }
  file.commit();
}

void write_history(const std::filesystem::path& path, const Instance& instance,
                   std::span<const Progress> history) {
  OutputFile file(path);
  file.write("generation,seconds,best,mean,distinct\n");
  const Decimal unit = instance.cost(1);
  for (const Progress& row : history) {
    file.write(fmt::format("{},{:.6f},{},{:.{}f},{}\n", row.generation, row.seconds,
                           instance.cost(row.best).text(), row.mean * unit.value(), unit.places + 3,
                           row.distinct));
  }
  file.commit();
}

}  // namespace mega
