#include "io/output/result.hpp"

#include <fmt/core.h>

#include <cmath>
#include <stdexcept>
#include <utility>

#include "io/output/plan_review.hpp"
#include "io/output/status.hpp"
#include "io/text/words.hpp"
#include "mega/solve.hpp"
#include "solver/validation.hpp"

namespace mega {
namespace {

/// These are left out where they have no value.
bool is_optional_field(std::string_view pointer) {
  return is_among(pointer,
                  "/backend_note /schedule /notes /starts_at /unit /read /miss /conflict /changes");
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
  visit("/miss", result.miss);
  visit("/conflict", result.conflict);
  visit("/changes", result.changes);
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

template <class Entry, class Visit>
void for_each_entry_field(Entry& entry, Visit visit) {
  visit("job", entry.job);
  visit("machine", entry.machine);
  visit("start", entry.start);
  visit("end", entry.end);
  visit("starts_at", entry.starts_at);
  visit("ends_at", entry.ends_at);
  visit("machine_name", entry.machine_name);
  visit("setup", entry.setup);
  visit("setup_cost", entry.setup_cost);
}

template <class T>
Json field_json(const T& member) {
  return value_json(member);
}

Json field_json(const std::vector<ScheduleEntry>& schedule) {
  Json entries;
  for (const ScheduleEntry& entry : schedule) {
    Json& object = entries.emplace_back();
    for_each_entry_field(entry, [&](const char* key, const auto& member) {
      if (Json value = value_json(member); !value.is_null()) object[key] = std::move(value);
    });
  }
  return entries;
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
  } else if constexpr (std::is_same_v<T, JobId>) {
    member =
        value.is_string() ? JobId(value.get<std::string>()) : JobId(value.get<std::uint64_t>());
  } else if constexpr (std::is_same_v<T, ScheduleEntry>) {
    for_each_entry_field(
        member, [&](const char* key, auto& field) { read_field(value.value(key, Json()), field); });
  } else if constexpr (requires { member.emplace_back(); } && !std::is_same_v<T, Json>) {
    for (const Json& item : value.get_ref<const Json::array_t&>())
      read_field(item, member.emplace_back());
  } else {
    member = value.get<T>();
  }
}

Decimal in_microseconds(double seconds) { return {std::llround(seconds * 1e6), 6}; }

JobId id_of(const JobNames& names, JobIndex job) {
  if (names.ids.empty()) return std::uint64_t{job} + 1;
  // The name of a down time is no number.
  return names.numeric && is_digit(names.ids[job][0]) ? JobId(std::stoull(names.ids[job]))
                                                      : JobId(names.ids[job]);
}

ScheduleEntry entry_of(const Instance& instance, const ScheduledJob& one) {
  ScheduleEntry entry{id_of(instance.names, one.job), one.machine + 1, instance.instant(one.start),
                      instance.instant(one.end)};
  if (instance.timeline.has_dates()) {
    entry.starts_at = instance.start_text(one.start);
    entry.ends_at = instance.end_text(one.end);
  }
  if (!instance.machine_names.empty()) entry.machine_name = instance.machine_label(one.machine);
  if (instance.has(Feature::kSetups)) {
    entry.setup = instance.time(one.setup.time);
    entry.setup_cost = instance.cost(one.setup.cost);
  }
  return entry;
}

Json changes_json(const Instance& instance, const PlanChanges& changes) {
  const auto ids = [&](const std::vector<JobIndex>& jobs) {
    return value_json(ids_of(instance.names, jobs));
  };
  return {{"new", ids(changes.added)},
          {"other_machine", ids(changes.moved)},
          {"other_time", ids(changes.shifted)},
          {"newly_late", ids(changes.newly_late)}};
}

}  // namespace

RunResult::RunResult(const Instance& instance, const GeneralSolution& solution, Json filled_config)
    : version(mega::version()),
      n(instance.own_jobs()),
      cost(instance.cost(solution.schedule.cost)),
      lower_bound(instance.cost(solution.lower_bound)),
      status(status_of(solution)),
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
  if (const std::optional<Time> due = instance.due_date()) due_date = instance.instant(*due);
  if (instance.timeline.unit) unit = unit_name(*instance.timeline.unit);
  Time first_start = solution.schedule.start;
  if (instance.general() == nullptr) {
    sequence = ids_of(instance.names, solution.schedule.sequence);
  } else {
    const std::vector<ScheduledJob> plan = instance.scheduled(solution);
    for (const ScheduledJob& one : plan) {
      schedule.push_back(entry_of(instance, one));
      sequence.push_back(schedule.back().job);
    }
    first_start = plan.front().start;
    if (!instance.previous.empty()) changes = changes_json(instance, {instance, plan});
  }
  start = instance.instant(first_start);
  if (instance.timeline.has_dates()) starts_at = instance.start_text(first_start);
  if (solution.feasible()) {
    gap = solution.gap();
  } else {
    miss = instance.time(solution.miss);
    conflict = ids_of(instance.names, solution.conflict);
  }
  if (solution.population_digest)
    population_digest = fmt::format("{:016x}", *solution.population_digest);
}

Json result_json(const RunResult& result) {
  constexpr std::size_t kMostKeys = 34;
  Json json = Json::object();
  json.get_ref<Json::object_t&>().reserve(kMostKeys);  // Growing would copy the long values.
  for_each_field(result, [&](const std::string& pointer, const auto& member) {
    Json value = field_json(member);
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

std::vector<JobId> ids_of(const JobNames& names, std::span<const JobIndex> jobs) {
  std::vector<JobId> ids;
  ids.reserve(jobs.size());
  for (const JobIndex job : jobs) ids.push_back(id_of(names, job));
  return ids;
}

}  // namespace mega
