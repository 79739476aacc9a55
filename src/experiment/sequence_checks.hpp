#pragma once

// The user's own sequences: evaluating many, or verifying one. Both throw mega::Error.

#include <filesystem>
#include <optional>
#include <vector>

#include "io/config/load.hpp"
#include "mega/solution.hpp"

namespace mega::experiment {

struct EvaluatedSequences {
  Instance instance;
  Platform platform;
  std::vector<Schedule> schedules;
};

/// Evaluates each line of the file. The reference checks the best, or all if `validate` says so.
EvaluatedSequences evaluate_sequences(const Config& config, const std::filesystem::path& file);

struct VerifiedSchedule {
  Decimal cost;
  Decimal start;
  std::string start_text;  ///< For people.
  bool cost_given;
  bool start_given;  ///< If not, `start` is the best one.
  Notes notes;
};

/// Recomputes the cost of the file's schedule by the definition. `start` replaces the file's start
/// and cost. Throws ValidationError if the file gives another cost, or times that are not feasible.
VerifiedSchedule verify_schedule(const Config& config, const std::filesystem::path& file,
                                 const std::optional<Decimal>& start);

}  // namespace mega::experiment
