#pragma once

#include "experiment/experiment.hpp"

namespace mega::experiment {

Outcome run_single(const io::Settings& settings, const Context& context);

}  // namespace mega::experiment
