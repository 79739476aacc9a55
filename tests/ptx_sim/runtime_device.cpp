// The part of the CUDA runtime that deals with devices and errors.

#include <cuda_runtime_api.h>
#include <fmt/core.h>

#include <cstdlib>
#include <utility>

#include "fault.hpp"
#include "runtime.hpp"

namespace ptx_sim {
namespace {

thread_local cudaError_t last_error = cudaSuccess;
thread_local int selected_device = 0;

std::optional<std::uint64_t> setting(const char* name) {
  const char* text = std::getenv(name);
  return text == nullptr ? std::nullopt : std::optional(std::stoull(text));
}

}  // namespace

int current_device() { return selected_device; }

cudaError_t refuse(cudaError_t error) { return last_error = error; }

std::mutex& runtime_mutex() {
  static std::mutex mutex;
  return mutex;
}

Device& runtime_device() {
  static const std::unique_ptr<Device> device = [] {
    auto made = std::make_unique<Device>();
    made->shuffle(setting("MEGA_SIM_SHUFFLE"));
    made->capacity = setting("MEGA_SIM_MEMORY").value_or(made->capacity);
    made->count = static_cast<int>(setting("MEGA_SIM_DEVICES").value_or(1));
    return made;
  }();
  return *device;
}

}  // namespace ptx_sim

using ptx_sim::runtime_device;

// NOLINTBEGIN(readability-identifier-naming): CUDA's names.
extern "C" {

cudaError_t cudaGetLastError() { return std::exchange(ptx_sim::last_error, cudaSuccess); }
cudaError_t cudaPeekAtLastError() { return ptx_sim::last_error; }

const char* cudaGetErrorName(cudaError_t error) {
  return error == cudaErrorMemoryAllocation ? "cudaErrorMemoryAllocation"
                                            : "cudaErrorInvalidDevice";
}

const char* cudaGetErrorString(cudaError_t error) {
  return error == cudaErrorMemoryAllocation ? "out of memory" : "invalid device ordinal";
}

cudaError_t cudaDriverGetVersion(int* driverVersion) {
  *driverVersion = CUDART_VERSION;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  *count = runtime_device().count;
  return *count > 0 ? cudaSuccess : ptx_sim::refuse(cudaErrorNoDevice);
}

cudaError_t cudaGetDevice(int* device) {
  *device = ptx_sim::selected_device;
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int device) {
  if (device < 0 || device >= runtime_device().count) {
    return ptx_sim::refuse(cudaErrorInvalidDevice);
  }
  ptx_sim::selected_device = device;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* prop, int device) {
  *prop = {};
  const std::string name = device == 0 ? "PTX simulator" : fmt::format("PTX simulator {}", device);
  name.copy(prop->name, sizeof prop->name - 1);
  prop->major = 7;
  prop->minor = 5;
  prop->sharedMemPerBlockOptin = ptx_sim::kMostOptInSharedBytes;
  prop->maxThreadsPerMultiProcessor = 1024;
  prop->multiProcessorCount = runtime_device().multiprocessors;
  return cudaSuccess;
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attr, int /*device*/) {
  if (attr != cudaDevAttrMemoryClockRate && attr != cudaDevAttrGlobalMemoryBusWidth) {
    throw ptx_sim::Fault(fmt::format("unknown device attribute {}", static_cast<int>(attr)));
  }
  *value = attr == cudaDevAttrMemoryClockRate ? 5'001'000 : 256;  // As a T4 reports them.
  return cudaSuccess;
}

}  // extern "C"
// NOLINTEND(readability-identifier-naming)
