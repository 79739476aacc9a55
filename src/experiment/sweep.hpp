#pragma once

#include "experiment/experiment.hpp"

namespace mega::experiment {

Outcome run_sweep(const Settings& settings, const Context& context);

}  // namespace mega::experiment
