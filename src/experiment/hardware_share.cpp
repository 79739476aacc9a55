#include "experiment/hardware_share.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "backends/backend_factory.hpp"
#include "system/resources.hpp"

namespace mega::experiment {

Hardware share_of(Hardware wanted, const Cluster* cluster) {
  if (cluster == nullptr) return wanted;
  if (wanted.backend == Backend::kAuto || wanted.backend == Backend::kCuda) {
    const int spare = cuda_device_count() - wanted.device;
    if (spare > 0) wanted.device += static_cast<int>(cluster->local_rank()) % spare;
  }
  if (wanted.threads == 0) {
    wanted.threads = std::clamp(online_threads() / cluster->local_size(), 1U, resolve_threads(0));
  }
  return wanted;
}

std::optional<std::string> binding_advice(unsigned ranks, unsigned threads_each, unsigned online) {
  if (threads_each > 2 || ranks * (threads_each + 1) > online) return std::nullopt;
  return fmt::format(
      "this machine's {} ranks may use only {} of its {} hardware threads; for all, give mpirun "
      "--bind-to none, or srun --cpus-per-task",
      ranks, ranks * threads_each, online);
}

}  // namespace mega::experiment
