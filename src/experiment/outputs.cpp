#include "experiment/outputs.hpp"

#include <fmt/core.h>

#include <utility>

#include "io/config/load.hpp"
#include "io/output/schedule_file.hpp"
#include "io/text/paths.hpp"

namespace mega::experiment {

std::vector<NamedPath> input_paths(const Settings& settings, const Config& config) {
  std::vector<NamedPath> inputs;
  if (!settings.file().empty()) inputs.emplace_back("the config", settings.file());
  if (config.file) inputs.emplace_back("the input file of jobs", *config.file);
  for (const std::filesystem::path& file : table_files(config))
    inputs.emplace_back("an input table", file);
  if (config.previous) inputs.emplace_back("the previous plan", *config.previous);
  if (config.reference_file)
    inputs.emplace_back("the input file of reference values", *config.reference_file);
  return inputs;
}

void check_output_paths(const Outputs& output, std::vector<NamedPath> inputs,
                        const OptionalPath& resume) {
  std::vector<NamedPath> outputs;
  for (const auto& [key, path] : {std::pair{"output.result", output.result},
                                  {"output.schedule", output.schedule},
                                  {"output.history", output.history},
                                  {"output.report", output.report},
                                  {"output.summary", output.summary}}) {
    if (path) outputs.emplace_back(key, *path);
  }
  if (output.schedule) check_schedule_name(*output.schedule);
  const std::size_t others = inputs.size();
  if (resume) inputs.emplace_back("the checkpoint to resume", *resume);
  check_outputs(outputs, inputs);

  // The one input that an output may replace is a checkpoint, by its successor.
  if (!output.checkpoint) return;
  if (descriptor_named(*output.checkpoint)) {
    throw InputError("output.checkpoint needs a file of its own, not a stream such as /dev/stdout");
  }
  inputs.resize(others);
  inputs.insert(inputs.end(), outputs.begin(), outputs.end());
  check_outputs({{"output.checkpoint", *output.checkpoint}}, inputs);
}

std::optional<std::string> output_on(int descriptor, const Settings& settings) {
  for (const auto& [key, setting] : settings.values()) {
    if (!key.starts_with("output.") || !setting.value->is_string()) continue;
    const std::filesystem::path path = settings.folder() / setting.value->get<std::string>();
    if (descriptor_named(path) == descriptor) return key;
  }
  return std::nullopt;
}

void keep_checkpoint_aside(const std::filesystem::path& path, const Context& context) {
  if (const OptionalPath aside = keep_aside(path)) {
    context.warn(fmt::format("{} held earlier work, which is kept as {}; --resume goes on from it",
                             path.string(), aside->string()));
  }
}

bool deliver(Outcome& outcome, const OptionalPath& path,
             const std::function<void(const std::filesystem::path&)>& write) {
  if (!path) return false;
  try {
    write(*path);
    outcome.summary += "Wrote        " + path->string() + '\n';
    return true;
  } catch (const WriteError& error) {
    outcome.write_errors.emplace_back(error.what());
    return false;
  }
}

}  // namespace mega::experiment
