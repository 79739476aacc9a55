#include <fmt/core.h>

#include <csignal>
#include <new>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "mega/errors.hpp"

namespace mega::cli {

int report_failure() {
  const auto report = [](const char* message, ExitCode code) {
    print_aside(fmt::format("mega_gpu: {}\n", message));
    return code;
  };
  try {
    throw;
  } catch (const ValidationError& error) {
    return report(error.what(), kInvalid);
  } catch (const UnavailableError& error) {
    return report(error.what(), kUnavailable);
  } catch (const Error& error) {
    return report(error.what(), kBadInput);
  } catch (const std::bad_alloc&) {
    return report("out of host memory", kUnavailable);
  } catch (const std::system_error& error) {
    return report(error.what(), kUnavailable);
  } catch (const std::exception& error) {
    return report(fmt::format("internal error: {}", error.what()).c_str(), kInternalError);
  }
}

namespace {

int dispatch(const Arguments& arguments) {
  switch (arguments.command) {
    case Command::kRun:
    case Command::kSolve:
      return run_command(arguments);
    case Command::kEvaluate:
      evaluate_command(arguments);
      break;
    case Command::kVerify:
      verify_command(arguments);
      break;
    case Command::kInspect:
      inspect_command(arguments);
      break;
    case Command::kTemplate:
      template_command(arguments);
      break;
    case Command::kGenerate:
      generate_command(arguments);
      break;
    case Command::kDevices:
      devices_command(arguments);
      break;
    case Command::kPrintText:
      print(arguments.text);
      break;
  }
  return kDone;
}

}  // namespace
}  // namespace mega::cli

int main(int argc, char** argv) {
  // A closed pipe or a file size limit then fails the write, which can be reported.
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
  try {
    return mega::cli::dispatch(mega::cli::parse_arguments(argc, argv));
  } catch (...) {
    return mega::cli::report_failure();
  }
}
