#pragma once

#include <optional>
#include <string>
#include <vector>

#include "experiment/experiment.hpp"
#include "ga/evolution.hpp"
#include "io/config/load.hpp"

namespace mega::experiment {

/// Resumes one run from `context.resume`, and saves it to output.checkpoint. `history` is saved and
/// restored with the population.
class RunCheckpoint {
 public:
  RunCheckpoint(const LoadedRun& run, const Context& context, std::vector<Progress>& history)
      : run_(run), context_(context), history_(history) {}

  /// Its functions refer to this object.
  ga::Persistence persistence();
  /// Why the last checkpoint could not be written.
  [[nodiscard]] const std::optional<std::string>& error() const { return error_; }

 private:
  ga::SearchState restore(const std::filesystem::path& path, ga::Islands& islands);
  void save(const std::filesystem::path& path, const ga::SearchState& state, ga::Islands& islands);

  const LoadedRun& run_;
  const Context& context_;
  std::vector<Progress>& history_;
  bool owns_file_ = false;  ///< Whatever is at the checkpoint's path is this run's to replace.
  std::optional<std::string> error_;
};

}  // namespace mega::experiment
