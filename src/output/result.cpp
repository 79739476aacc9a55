#include "output/result.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "config/names.hpp"
#include "solver/solve.hpp"
#include "text/csv.hpp"
#include "text/output_file.hpp"

namespace mega {

Json sequence_json(const JobNames& names, std::span<const JobIndex> sequence) {
  Json::array_t ids;
  ids.reserve(sequence.size());
  for (const JobIndex job : sequence) {
    if (names.ids.empty()) {
      ids.emplace_back(job + 1);
    } else {
      ids.push_back(names.numeric ? Json(std::stoull(names.ids[job])) : Json(names.ids[job]));
    }
  }
  return ids;
}

Json result_json(const Instance& instance, const Solution& solution, Json config) {
  const auto microseconds = [](double seconds) {
    return exact_json({std::llround(seconds * 1e6), 6});
  };
  const Schedule& schedule = solution.schedule;
  Json result;
  result["format"] = kResultFormat;
  result["version"] = version();
  result["n"] = instance.problem.size();
  result["due_date"] = exact_json(instance.time(instance.problem.due_date()));
  result["cost"] = exact_json(instance.cost(schedule.cost));
  result["start"] = exact_json(instance.time(schedule.start));
  result["sequence"] = nullptr;  // The large values come last: an object copies them as it grows.
  result["lower_bound"] = exact_json(instance.cost(solution.lower_bound));
  result["gap"] = solution.gap();
  result["status"] = solution.optimal() ? "optimal" : "feasible";
  result["stop_reason"] = name_of(solution.stop_reason);
  result["generations"] = solution.generations;
  result["best_generation"] = solution.best_generation;
  result["evaluations"] = solution.evaluations;
  result["nodes"] = solution.nodes;
  result["backend"] = name_of(solution.platform.backend);
  result["device"] = solution.platform.device;
  if (!solution.platform.note.empty()) result["backend_note"] = solution.platform.note;
  result["threads"] = solution.platform.threads;
  result["seconds"] = {{"total", microseconds(solution.seconds)},
                       {"evaluate", microseconds(solution.evaluate_seconds)},
                       {"to_best", microseconds(solution.best_seconds)}};
  result["population_digest"] = solution.population_digest
                                    ? Json(fmt::format("{:016x}", *solution.population_digest))
                                    : Json();
  result["validated"] = !answer_fault(instance.problem, solution);
  result["config"] = std::move(config);
  result["sequence"] = sequence_json(instance.names, schedule.sequence);
  return result;
}

std::vector<ScheduledJob> scheduled_jobs(const Problem& problem, const Schedule& schedule) {
  std::vector<ScheduledJob> all;
  all.reserve(schedule.sequence.size());
  Time time = schedule.start;
  for (const JobIndex index : schedule.sequence) {
    const Job& job = problem.jobs()[index];
    time += job.p;
    const Time earliness = std::max<Time>(problem.due_date() - time, 0);
    const Time tardiness = std::max<Time>(time - problem.due_date(), 0);
    all.push_back({index, time - job.p, time, earliness, tardiness,
                   job.alpha * earliness + job.beta * tardiness});
  }
  return all;
}

void write_schedule(const std::filesystem::path& path, const Instance& instance,
                    const Schedule& schedule) {
  OutputFile file(path);
  file.write("position,job,start,end,earliness,tardiness,cost\n");
  const auto time = [&](Time value) { return instance.time(value).text(); };
  std::size_t position = 0;
  for (const ScheduledJob& one : scheduled_jobs(instance.problem, schedule)) {
    file.write(fmt::format("{},{},{},{},{},{},{}\n", ++position, csv_cell(instance.names(one.job)),
                           time(one.start), time(one.end), time(one.earliness), time(one.tardiness),
                           instance.cost(one.cost).text()));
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
