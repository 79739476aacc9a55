#include <fmt/core.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <thread>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/launcher.hpp"
#include "cli/signals.hpp"
#include "experiment/outputs.hpp"
#include "io/text/output_file.hpp"

namespace mega::cli {
namespace {

/// The config's outputs that go to the standard streams. Such an output has its stream to itself.
struct TakenStreams {
  std::optional<std::string> out;
  std::optional<std::string> error;
};

/// Returns whether everything was written. What cannot go to standard output goes to standard
/// error.
bool present(const Arguments& arguments, const TakenStreams& taken, experiment::Outcome outcome) {
  try {
    if (!taken.out) {
      print(arguments.json ? dump_pretty(outcome.result) : outcome.summary);
    } else if (!taken.error || !outcome.result_saved) {
      print_aside(outcome.summary);
    }
  } catch (const WriteError& error) {
    outcome.write_errors.emplace_back(error.what());
    if (!outcome.result_saved) print_aside(dump_pretty(outcome.result));
  }
  for (const std::string& error : outcome.write_errors)
    print_aside(fmt::format("mega_gpu: {}\n", error));
  return outcome.write_errors.empty();
}

int run_and_present(const Arguments& arguments, const Signals& signals,
                    experiment::Cluster* cluster) {
  experiment::Context context{.stop = signals.token(), .cluster = cluster};
  if (!arguments.resume.empty()) context.resume = arguments.resume;
  const Settings settings = arguments.settings();
  const TakenStreams taken{experiment::output_on(STDOUT_FILENO, settings),
                           experiment::output_on(STDERR_FILENO, settings)};
  if (arguments.json && taken.out && *taken.out != "output.result") {
    throw InputError(fmt::format("--json and {} cannot share standard output", *taken.out));
  }
  Console console(arguments.quiet || taken.error || !context.is_writer());
  console.attach(context);
  if (context.is_writer()) {
    if (const auto advice = launch_advice(cluster)) context.warn(*advice);
  }
  experiment::Outcome outcome = experiment::run(settings, context);
  console.clear();
  if (!context.is_writer()) return kDone;

  const bool interrupted = outcome.interrupted;
  const ExitCode verdict = outcome.lacks_schedule ? kNoSchedule : kDone;
  if (!present(arguments, taken, std::move(outcome))) return kBadInput;
  // With none received here, another rank got it.
  return interrupted ? kSignalled + (signals.received() != 0 ? signals.received() : SIGTERM)
                     : verdict;
}

}  // namespace

int run_command(const Arguments& arguments) {
  const Signals signals;
  const std::unique_ptr<experiment::Cluster> cluster = join_cluster();
  if (!cluster) return run_and_present(arguments, signals, nullptr);
  try {
    return run_and_present(arguments, signals, cluster.get());
  } catch (...) {
    // Most errors strike all ranks alike, and then rank 0's report is enough.
    if (cluster->rank() > 0) std::this_thread::sleep_for(std::chrono::seconds(1));
    const int code = report_failure();
    cluster->abort(code);
    return code;
  }
}

}  // namespace mega::cli
