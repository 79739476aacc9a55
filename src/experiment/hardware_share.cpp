#include "experiment/hardware_share.hpp"

#include <unistd.h>

#include <algorithm>

#include "backends/provider.hpp"
#include "system/resources.hpp"

namespace mega::experiment {

Hardware share_of(Hardware wanted, const Cluster* cluster) {
  if (cluster == nullptr) return wanted;
  if (wanted.backend == Backend::kAuto || wanted.backend == Backend::kCuda) {
    const int spare = cuda_device_count() - wanted.device;
    if (spare > 0) wanted.device += static_cast<int>(cluster->local_rank()) % spare;
  }
  if (wanted.threads == 0) {
    const auto cores = static_cast<unsigned>(sysconf(_SC_NPROCESSORS_ONLN));
    wanted.threads = std::clamp(cores / cluster->local_size(), 1U, resolve_threads(0));
  }
  return wanted;
}

}  // namespace mega::experiment
