// The part of the CUDA runtime that deals with devices and errors.

#include <cuda.h>
#include <cuda_runtime_api.h>
#include <fmt/core.h>

#include <bit>
#include <cstdlib>
#include <utility>

#include "fault.hpp"
#include "runtime.hpp"

namespace ptx_sim {
namespace {

thread_local cudaError_t last_error = cudaSuccess;

std::optional<std::uint64_t> setting(const char* name) {
  const char* text = std::getenv(name);
  return text == nullptr ? std::nullopt : std::optional(std::stoull(text));
}

struct ErrorText {
  const char* name;
  const char* meaning;
};

ErrorText text_of(cudaError_t error) {
  switch (error) {
    case cudaErrorMemoryAllocation:
      return {"cudaErrorMemoryAllocation", "out of memory"};
    case cudaErrorLaunchFailure:
      return {"cudaErrorLaunchFailure", "unspecified launch failure"};
    case cudaErrorInvalidDevice:
      return {"cudaErrorInvalidDevice", "invalid device ordinal"};
    case cudaErrorDevicesUnavailable:
      return {"cudaErrorDevicesUnavailable", "CUDA-capable device(s) is/are busy or unavailable"};
    case cudaErrorNotReady:
      return {"cudaErrorNotReady", "device not ready"};
    default:
      return {"an error of stream capture", "the call does not go with a capture"};
  }
}

}  // namespace

// A context's handle is its device's number plus 1.
int current_device() {
  CUcontext context = nullptr;
  cuCtxGetCurrent(&context);
  return context == nullptr ? 0 : static_cast<int>(std::bit_cast<std::intptr_t>(context) - 1);
}

cudaError_t bind_context(int device) {
  if (runtime_device().occupied.contains(device)) return refuse(cudaErrorDevicesUnavailable);
  runtime_device().contexts.insert(device);
  cuCtxSetCurrent(std::bit_cast<CUcontext>(std::intptr_t{device} + 1));
  return cudaSuccess;
}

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
    made->launches_until_fault = setting("MEGA_SIM_FAULT");
    if (const auto occupied = setting("MEGA_SIM_OCCUPIED"))
      made->occupied = {static_cast<int>(*occupied)};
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

const char* cudaGetErrorName(cudaError_t error) { return ptx_sim::text_of(error).name; }
const char* cudaGetErrorString(cudaError_t error) { return ptx_sim::text_of(error).meaning; }

cudaError_t cudaDriverGetVersion(int* driverVersion) {
  *driverVersion = CUDART_VERSION;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  *count = runtime_device().count;
  return *count > 0 ? cudaSuccess : ptx_sim::refuse(cudaErrorNoDevice);
}

cudaError_t cudaGetDevice(int* device) {
  *device = ptx_sim::current_device();
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int device) {
  if (device < 0 || device >= runtime_device().count) {
    return ptx_sim::refuse(cudaErrorInvalidDevice);
  }
  const std::lock_guard lock(ptx_sim::runtime_mutex());
  return ptx_sim::bind_context(device);
}

cudaError_t cudaDeviceSynchronize() {
  PTX_SIM_ENTER_OUTSIDE_CAPTURE();
  ++runtime_device().traffic.synchronisations;
  ptx_sim::finish_streams(ptx_sim::current_device());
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
