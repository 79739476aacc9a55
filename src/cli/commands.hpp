#pragma once

#include "cli/arguments.hpp"

// Each command prints its answer or throws mega::Error.

namespace mega::cli {

enum ExitCode : int {
  kDone = 0,
  kInternalError = 1,
  kBadInput = 2,
  kUnavailable = 3,
  kInvalid = 4,
  kNoSchedule = 5,
  kSignalled = 128,
};

/// Prints the exception in flight, and returns its exit code.
int report_failure();

/// `--config` and `solve`. Returns the exit code.
int run_command(const Arguments& arguments);
void evaluate_command(const Arguments& arguments);
void verify_command(const Arguments& arguments);
void inspect_command(const Arguments& arguments);
void template_command(const Arguments& arguments);
void generate_command(const Arguments& arguments);
void devices_command(const Arguments& arguments);

}  // namespace mega::cli
