#pragma once

#include <memory>
#include <string>
#include <vector>

#include "backends/backend_factory.hpp"

namespace mega {

struct OpenedBackend {
  std::unique_ptr<BackendFactory> factory;
  std::string note;

  [[nodiscard]] Platform platform(std::uint32_t population) const {
    Platform platform = factory->platform(population);
    platform.note = note;
    return platform;
  }
};

/// Throws InputError above kMaxGenes jobs, and UnavailableError for `cuda` without a usable GPU.
OpenedBackend open_backend(const Problem& problem, const Hardware& hardware);

/// The visible GPUs that can run the kernels.
std::vector<int> usable_cuda_devices();

}  // namespace mega
