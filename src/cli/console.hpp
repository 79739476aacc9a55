#pragma once

#include <atomic>
#include <string>

#include "experiment/experiment.hpp"
#include "model/stopper.hpp"

namespace mega::cli {

/// Progress and notes on standard error: one live line on a terminal, and otherwise plain lines at
/// doubling intervals.
class Console {
 public:
  explicit Console(bool quiet);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console() { clear(); }

  /// Makes the context report here.
  void attach(experiment::Context& context);
  void clear();

 private:
  [[nodiscard]] bool due();
  void show(const std::string& line);

  bool quiet_;
  bool live_;
  std::atomic<bool> line_open_ = false;
  double next_ = 0;
  std::string last_line_;
  Stopper clock_;
};

/// To standard output. Throws WriteError.
void print(const std::string& text);
/// To standard error, where a failure has no one left to tell.
void print_aside(const std::string& text);

}  // namespace mega::cli
