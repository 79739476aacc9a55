#include "gpu.hpp"

#include <fmt/core.h>

#include "handles.hpp"
#include "launch.hpp"
#include "mega/errors.hpp"

namespace mega::cuda {
namespace {

/// The runtime reports a missing driver as an old one, so ask which it is.
std::string why_no_device(cudaError_t status) {
  if (status == cudaErrorNoDevice) return "the NVIDIA driver sees no GPU";
  if (status != cudaErrorInsufficientDriver) return cudaGetErrorString(status);
  int driver = 0;
  check(cudaDriverGetVersion(&driver), "asking for the driver's version");
  if (driver == 0) return "no NVIDIA driver is installed";
  return fmt::format("the NVIDIA driver supports CUDA {}.{}, and this program needs {}",
                     driver / 1000, driver % 1000 / 10, CUDART_VERSION / 1000);
}

}  // namespace

Gpu::Gpu(int device) {
  int count = 0;
  if (const cudaError_t status = cudaGetDeviceCount(&count); status != cudaSuccess) {
    throw UnavailableError(why_no_device(status));
  }
  if (device < 0 || device >= count) {
    throw UnavailableError(
        fmt::format("there is no device {}: {} found, numbered from 0", device, count));
  }
  cudaDeviceProp properties{};
  check(cudaGetDeviceProperties(&properties, device), "reading the device's properties");
  name = properties.name;
  if (properties.major * 10 + properties.minor < 75) {
    throw UnavailableError(fmt::format("{} has compute capability {}.{}, and 7.5 is the least",
                                       name, properties.major, properties.minor));
  }
  card = {device, static_cast<unsigned>(properties.multiProcessorCount),
          static_cast<unsigned>(properties.maxThreadsPerMultiProcessor),
          static_cast<unsigned>(properties.sharedMemPerBlockOptin +
                                properties.reservedSharedMemPerBlock),
          static_cast<unsigned>(properties.reservedSharedMemPerBlock)};
  const DeviceScope on_card(device);
  check(probe_kernels(), "loading the kernels");
}

double Gpu::free_bytes() const {
  std::size_t free = 0;
  std::size_t total = 0;
  const DeviceScope on_card(card.index);
  check(cudaMemGetInfo(&free, &total), "asking for free device memory");
  return static_cast<double>(free);
}

}  // namespace mega::cuda
