#include "io/output/result.hpp"

#include <fmt/core.h>

#include <cmath>
#include <stdexcept>
#include <utility>

#include "io/text/words.hpp"
#include "mega/solve.hpp"
#include "solver/validation.hpp"

namespace mega {
namespace {

/// These are left out where they have no value.
bool is_optional_field(std::string_view pointer) {
  return is_among(pointer, "/backend_note /schedule /notes /starts_at /unit /read");
}

/// Calls visit(JSON pointer, member) for each field, in the order of the file.
template <class Result, class Visit>
void for_each_field(Result& result, Visit visit) {
  visit("/format", result.format);
  visit("/version", result.version);
  visit("/n", result.n);
  visit("/due_date", result.due_date);
  visit("/cost", result.cost);
  visit("/start", result.start);
  visit("/starts_at", result.starts_at);
  visit("/sequence", result.sequence);
  visit("/schedule", result.schedule);
  visit("/lower_bound", result.lower_bound);
  visit("/gap", result.gap);
  visit("/status", result.status);
  visit("/stop_reason", result.stop_reason);
  visit("/generations", result.generations);
  visit("/best_generation", result.best_generation);
  visit("/evaluations", result.evaluations);
  visit("/nodes", result.nodes);
  visit("/backend", result.platform.backend);
  visit("/device", result.platform.device);
  visit("/backend_note", result.platform.note);
  visit("/threads", result.platform.threads);
  visit("/seconds/total", result.seconds);
  visit("/seconds/evaluate", result.evaluate_seconds);
  visit("/seconds/to_best", result.best_seconds);
  visit("/population_digest", result.population_digest);
  visit("/validated", result.validated);
  visit("/unit", result.unit);
  visit("/read", result.reading);
  visit("/notes", result.notes);
  visit("/config", result.config);
}

template <class T>
void read_field(const Json& value, T& member) {
  if constexpr (requires { member.has_value(); }) {
    if (!value.is_null()) read_field(value, member.emplace());
  } else if constexpr (std::is_enum_v<T>) {
    member = value_named<T>(value.get<std::string>()).value();
  } else if constexpr (std::is_same_v<T, Decimal>) {
    member = as_decimal(value).value();
  } else if constexpr (std::is_same_v<T, double>) {
    member = as_double(value);
  } else {
    member = value.get<T>();
  }
}

Decimal in_microseconds(double seconds) { return {std::llround(seconds * 1e6), 6}; }

}  // namespace

RunResult::RunResult(const Instance& instance, const Solution& solution, Json filled_config)
    : version(mega::version()),
      n(instance.size()),
      cost(instance.cost(solution.schedule.cost)),
      start(instance.instant(solution.schedule.start)),
      sequence(sequence_json(instance.names, jobs_by_start(instance, solution.schedule))),
      lower_bound(instance.cost(solution.lower_bound)),
      gap(solution.gap()),
      status(solution.optimal() ? Status::kOptimal : Status::kFeasible),
      stop_reason(solution.stop_reason),
      generations(solution.generations),
      best_generation(solution.best_generation),
      evaluations(solution.evaluations),
      nodes(solution.nodes),
      platform(solution.platform),
      seconds(in_microseconds(solution.seconds)),
      evaluate_seconds(in_microseconds(solution.evaluate_seconds)),
      best_seconds(in_microseconds(solution.best_seconds)),
      validated(
          !instance.visit([&](const auto& problem) { return answer_fault(problem, solution); })),
      reading(instance.reading),
      notes(instance.notes.texts()),
      config(std::move(filled_config)) {
  const bool has_dates = instance.timeline.has_dates();
  if (const std::optional<Time> due = instance.due_date()) due_date = instance.instant(*due);
  if (has_dates) starts_at = instance.start_text(solution.schedule.start);
  if (instance.timeline.unit) unit = unit_name(*instance.timeline.unit);
  if (instance.dated() != nullptr) {
    for (const ScheduledJob& one : instance.scheduled(solution.schedule)) {
      schedule.push_back({{"job", sequence[schedule.size()]},
                          {"machine", one.machine + 1},
                          {"start", exact_json(instance.instant(one.start))},
                          {"end", exact_json(instance.instant(one.end))}});
      if (!has_dates) continue;
      schedule.back()["starts_at"] = instance.start_text(one.start);
      schedule.back()["ends_at"] = instance.end_text(one.end);
    }
  }
  if (solution.population_digest)
    population_digest = fmt::format("{:016x}", *solution.population_digest);
}

Json result_json(const RunResult& result) {
  constexpr std::size_t kMostKeys = 32;
  Json json = Json::object();
  json.get_ref<Json::object_t&>().reserve(kMostKeys);  // Growing would copy the long values.
  for_each_field(result, [&](const std::string& pointer, const auto& member) {
    Json value = value_json(member);
    if (!is_optional_field(pointer) || !(value.is_null() || is_empty_text(value)))
      json[Json::json_pointer(pointer)] = std::move(value);
  });
  return json;
}

RunResult read_result(const Json& json, const std::string& place) {
  RunResult result;
  for_each_field(result, [&](const std::string& pointer, auto& member) {
    const Json::json_pointer at(pointer);
    if (is_optional_field(pointer) && !json.contains(at)) return;
    try {
      read_field(json.at(at), member);
    } catch (const std::exception&) {
      throw InputError(fmt::format("{}: a result has no valid \"{}\"", place, pointer.substr(1)));
    }
  });
  return result;
}

std::vector<JobIndex> jobs_by_start(const Instance& instance, const Schedule& schedule) {
  if (instance.machines() == 1) return schedule.sequence;
  std::vector<JobIndex> jobs;
  for (const ScheduledJob& one : instance.scheduled(schedule)) jobs.push_back(one.job);
  return jobs;
}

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

}  // namespace mega
