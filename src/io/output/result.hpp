#pragma once

#include <optional>
#include <span>
#include <string>

#include "io/config/names.hpp"
#include "io/input/scaling/instance.hpp"
#include "io/text/json.hpp"
#include "mega/solution.hpp"

namespace mega {

inline constexpr int kResultFormat = 1;

/// What a run reports, in the user's units. docs/formats.md describes each field.
struct RunResult {
  RunResult() = default;
  RunResult(const Instance& instance, const Solution& solution, Json filled_config);

  int format = kResultFormat;
  std::string version;
  std::size_t n = 0;
  std::optional<Decimal> due_date;
  Decimal cost;
  Decimal start;
  std::string starts_at;  ///< With a calendar.
  Json sequence;          ///< Ids are numbers or strings, as the user gave them.
  Json schedule;          ///< Null for one machine and one due date.
  Decimal lower_bound;
  double gap = 0;
  Status status = Status::kFeasible;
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

std::vector<JobIndex> jobs_by_start(const Instance& instance, const Schedule& schedule);
Json sequence_json(const JobNames& names, std::span<const JobIndex> sequence);

}  // namespace mega
