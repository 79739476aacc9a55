#pragma once

#include "experiment/experiment.hpp"

namespace mega::experiment {

Outcome run_single(const Settings& settings, const Context& context);

}  // namespace mega::experiment
