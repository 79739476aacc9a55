#include "parity/subject.hpp"
#include "ptx_sim/device.hpp"

namespace mega::testing {

std::vector<Subject> subjects() {
  return {{"sim_in_order", {Backend::kCuda}, [] { ptx_sim::runtime_device().shuffle({}); }},
          {"sim_shuffled", {Backend::kCuda}, [] { ptx_sim::runtime_device().shuffle(7); }}};
}

}  // namespace mega::testing
