#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/config/settings.hpp"

namespace mega::cli {

enum class Command {
  kRun,
  kSolve,
  kEvaluate,
  kVerify,
  kInspect,
  kTemplate,
  kGenerate,
  kDevices,
  kPrintText
};

struct Arguments {
  Command command = Command::kRun;
  std::string text;  ///< The help or the version, for kPrintText.
  std::string config;
  std::string jobs;
  std::string file;  ///< The population, the solution or the template.
  std::string resume;
  std::string start;
  std::vector<std::string> assignments;
  std::vector<std::string> tables;
  std::string previous;
  /// Flags that stand for a key of the config, and their values.
  std::vector<std::pair<std::string, std::string>> numbers;
  std::vector<std::pair<std::string, std::string>> paths;
  std::vector<std::pair<std::string, std::string>> texts;
  std::uint32_t k = 1;  ///< These three are for `generate`.
  bool due_dates = false;
  GeneralRecipe recipe;
  std::optional<std::uint32_t> machines;
  bool json = false;
  bool quiet = false;

  /// The config file, or for `solve` the one that it stands for, under the flags.
  [[nodiscard]] Settings settings() const;
};

/// Throws InputError.
Arguments parse_arguments(int argc, const char* const* argv);

}  // namespace mega::cli
