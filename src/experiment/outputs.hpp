#pragma once

#include <functional>
#include <vector>

#include "experiment/experiment.hpp"
#include "io/text/output_check.hpp"
#include "io/text/output_file.hpp"

namespace mega::experiment {

/// The files that a run reads.
std::vector<NamedPath> input_paths(const Settings& settings, const Config& config);
/// Throws InputError unless all outputs can be written, over no input.
void check_output_paths(const Outputs& output, std::vector<NamedPath> inputs,
                        const OptionalPath& resume);

/// The key of an output that goes to this open descriptor, as /dev/stdout goes to 1.
std::optional<std::string> output_on(int descriptor, const Settings& settings);

/// Moves what `path` holds out of the way, and warns of it. Throws WriteError.
void keep_checkpoint_aside(const std::filesystem::path& path, const Context& context);

/// Calls write(path) if there is a path, and notes a failure in the outcome. True if it wrote.
bool deliver(Outcome& outcome, const OptionalPath& path,
             const std::function<void(const std::filesystem::path&)>& write);

}  // namespace mega::experiment
