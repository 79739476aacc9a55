#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "experiment/experiment.hpp"
#include "experiment/sweep_plan.hpp"
#include "io/checkpoint/journal.hpp"

namespace mega::experiment {

/// In grid order; nothing for a run that has no result yet.
using SweepResults = std::vector<std::optional<RunResult>>;

/// Where a sweep finds the runs that are done, and saves the others as they end. Several sweeps may
/// have used one file, and none removes the runs of another.
class SweepCheckpoint {
 public:
  /// The file is output.checkpoint, or else the one to resume, or else the first output's name plus
  /// ".checkpoint": a sweep that writes anything can be resumed.
  static OptionalPath path_for(const Outputs& output, const Context& context);

  /// Reads `context.resume`, and the file itself unless its sweep finished. Writes nothing yet.
  /// Throws InputError.
  SweepCheckpoint(const SweepPlan& plan, const Outputs& output, const Context& context);

  [[nodiscard]] SweepResults take_results() { return std::move(results_); }

  /// Throws WriteError.
  void open();
  /// A failure is noted, and the sweep goes on without a checkpoint.
  void save(std::size_t run, const RunResult& result);
  /// Once the outputs are written. Adds to the outcome what the user should know.
  void close(Outcome& outcome);

 private:
  /// Fills `results_` from `saved`, and returns how many of its runs are not in this sweep.
  std::size_t reuse(const JournalContent& saved, const OptionalPath& file);
  template <class Write>
  void write(Write write);

  const SweepPlan& plan_;
  const Context& context_;
  OptionalPath path_;
  bool temporary_;  ///< The user did not name it.
  bool finished_earlier_ = false;
  std::size_t foreign_runs_ = 0;
  SweepResults results_;
  JournalContent imported_;  ///< Runs to copy from the resumed file, if that is another.
  std::unique_ptr<Journal> journal_;
  std::optional<std::string> error_;
};

}  // namespace mega::experiment
