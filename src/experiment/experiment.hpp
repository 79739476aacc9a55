#pragma once

#include <cstddef>
#include <functional>
#include <stop_token>
#include <string>
#include <vector>

#include "experiment/cluster.hpp"
#include "io/config/config.hpp"
#include "io/input/scaling/instance.hpp"
#include "mega/general_solve.hpp"

namespace mega::experiment {

struct SweepProgress {
  std::size_t done;
  std::size_t total;
  double seconds;
  std::optional<double> seconds_left;
};

/// The caller's side of an experiment. The functions are optional. They are called one at a time,
/// but for on_warning, which the thread that requests a stop may call too.
struct Context {
  std::stop_token stop{};
  OptionalPath resume{};
  Cluster* cluster = nullptr;
  std::function<void(const std::string&)> on_note{};
  /// What the user must hear even with progress turned off.
  std::function<void(const std::string&)> on_warning{};
  std::function<void(const Instance&, const Options&, const Progress&)> on_progress{};
  std::function<void(const SweepProgress&)> on_sweep{};
  bool wants_answer = false;  ///< In the outcome, at the price of a copy.

  [[nodiscard]] bool is_writer() const { return cluster == nullptr || cluster->rank() == 0; }
  void note(const std::string& text) const {
    if (on_note) on_note(text);
  }
  void warn(const std::string& text) const {
    if (on_warning) on_warning(text);
  }
};

/// A single run's answer, for callers that show it in their own way.
struct Answer {
  Instance instance;
  GeneralSolution solution;
};

/// Empty on every process of a cluster but the writer.
struct Outcome {
  Json result;
  std::optional<Answer> answer;
  std::string summary;  ///< For people.
  bool interrupted = false;
  bool lacks_schedule = false;  ///< A run has found none that meets the latest ends.
  bool result_saved = false;
  /// One output that fails does not hold back the others, or the answer.
  std::vector<std::string> write_errors;
};

/// One run or a sweep, from checking the outputs to writing them. Throws mega::Error.
Outcome run(const Settings& settings, const Context& context);

}  // namespace mega::experiment
