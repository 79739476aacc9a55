#include "experiment/delivery.hpp"

#include <utility>

namespace mega::experiment {

std::vector<io::NamedPath> input_paths(const io::Settings& settings, const io::Config& config) {
  std::vector<io::NamedPath> inputs;
  if (!settings.file().empty()) inputs.emplace_back("the config", settings.file());
  if (config.file) inputs.emplace_back("the input file of jobs", *config.file);
  if (config.reference_file)
    inputs.emplace_back("the input file of reference values", *config.reference_file);
  return inputs;
}

void check_output_paths(const io::Outputs& output, std::vector<io::NamedPath> inputs,
                        const io::OptionalPath& resume) {
  std::vector<io::NamedPath> outputs;
  for (const auto& [key, path] : {std::pair{"output.result", output.result},
                                  {"output.schedule", output.schedule},
                                  {"output.history", output.history},
                                  {"output.report", output.report},
                                  {"output.summary", output.summary}}) {
    if (path) outputs.emplace_back(key, *path);
  }
  const std::size_t others = inputs.size();
  if (resume) inputs.emplace_back("the checkpoint to resume", *resume);
  io::check_outputs(outputs, inputs);

  // The one input that an output may replace is a checkpoint, by its successor.
  if (!output.checkpoint) return;
  inputs.resize(others);
  inputs.insert(inputs.end(), outputs.begin(), outputs.end());
  io::check_outputs({{"output.checkpoint", *output.checkpoint}}, inputs);
}

bool deliver(Outcome& outcome, const io::OptionalPath& path,
             const std::function<void(const std::filesystem::path&)>& write) {
  if (!path) return false;
  try {
    write(*path);
    outcome.summary += "Wrote        " + path->string() + '\n';
    return true;
  } catch (const io::WriteError& error) {
    outcome.write_errors.emplace_back(error.what());
    return false;
  }
}

}  // namespace mega::experiment
