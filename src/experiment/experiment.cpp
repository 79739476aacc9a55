#include "experiment/experiment.hpp"

#include "experiment/single_run.hpp"
#include "experiment/sweep.hpp"

namespace mega::experiment {

Outcome run(const Settings& settings, const Context& context) {
  return settings.axes().empty() ? run_single(settings, context) : run_sweep(settings, context);
}

}  // namespace mega::experiment
