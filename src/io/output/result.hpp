#pragma once

#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "io/config/names.hpp"
#include "io/input/scaling/instance.hpp"
#include "io/text/json.hpp"
#include "mega/general_solve.hpp"

namespace mega {

inline constexpr int kResultFormat = 1;

/// A number or a string, as the user gave it.
using JobId = std::variant<std::uint64_t, std::string>;

/// Where and when a job runs. The optional fields are there if the problem has such things.
struct ScheduleEntry {
  JobId job;
  std::uint32_t machine = 1;
  Decimal start;
  Decimal end;
  std::optional<std::string> starts_at{};
  std::optional<std::string> ends_at{};
  std::optional<std::string> machine_name{};
  std::optional<Decimal> setup{};
  std::optional<Decimal> setup_cost{};
};

/// What a run reports, in the user's units. docs/formats.md describes each field.
struct RunResult {
  RunResult() = default;
  RunResult(const Instance& instance, const GeneralSolution& solution, Json filled_config);

  [[nodiscard]] bool has_schedule() const { return !miss; }

  int format = kResultFormat;
  std::string version;
  std::size_t n = 0;
  std::optional<Decimal> due_date;
  Decimal cost;
  Decimal start;
  std::string starts_at;  ///< With a calendar.
  std::vector<JobId> sequence;
  std::vector<ScheduleEntry> schedule;  ///< Empty for one machine and one due date.
  Decimal lower_bound;
  std::optional<double> gap;  ///< Nothing without a schedule.
  Status status = Status::kFeasible;
  std::optional<Decimal> miss;
  std::optional<std::vector<JobId>> conflict;
  Json changes;  ///< Null unless there is a previous plan.
  StopReason stop_reason = StopReason::kGenerations;
  std::uint32_t generations = 0;
  std::uint32_t best_generation = 0;
  std::uint64_t evaluations = 0;
  std::uint64_t nodes = 0;
  Platform platform;
  Decimal seconds;
  Decimal evaluate_seconds;
  Decimal best_seconds;
  std::optional<std::string> population_digest;
  bool validated = false;
  std::string unit;
  std::string reading;
  std::optional<std::vector<std::string>> notes;  ///< Version 1.0.0 had none.
  Json config;
};

Json result_json(const RunResult& result);
/// A result that a checkpoint or another rank holds. Throws InputError with `place` in it.
RunResult read_result(const Json& json, const std::string& place);

std::vector<JobId> ids_of(const JobNames& names, std::span<const JobIndex> jobs);

}  // namespace mega
