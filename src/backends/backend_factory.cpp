#include "backends/backend_factory.hpp"

#include <fmt/core.h>

#include "mega/errors.hpp"

namespace mega {
namespace {

template <class AnyProblem>
std::unique_ptr<BackendFactory> open_asked(const AnyProblem& problem, const Hardware& hardware) {
  if (hardware.backend == Backend::kReference) return open_reference(problem);
  if (hardware.backend == Backend::kCpu) return open_cpu(problem, hardware.threads);
  return open_gpu_or(
      hardware,
      [&](std::string why) { return open_cpu(problem, hardware.threads, std::move(why)); },
      [&] { return open_cuda(problem, hardware.device); });
}

}  // namespace

std::unique_ptr<BackendFactory> open_backend(const Problem& problem, const Hardware& hardware) {
  if (problem.size() > kMaxGenes) {
    throw InputError(
        fmt::format("MEGA and the batch evaluator take at most {} jobs, not {}; the algorithm "
                    "\"exact\" takes {}",
                    kMaxGenes, problem.size(), kMaxJobs));
  }
  return open_asked(problem, hardware);
}

std::unique_ptr<BackendFactory> open_backend(const GeneralProblem& problem,
                                             const Hardware& hardware) {
  return open_asked(problem, hardware);
}

std::vector<int> usable_cuda_devices() {
  const Problem any({{1, 1, 1}}, 0);
  std::vector<int> usable;
  for (int device = 0; device < cuda_device_count(); ++device) {
    try {
      open_cuda(any, device);
      usable.push_back(device);
    } catch (const UnavailableError&) {
      continue;  // Such as an old card that only drives a display.
    }
  }
  return usable;
}

}  // namespace mega
