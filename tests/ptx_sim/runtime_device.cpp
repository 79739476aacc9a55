// The part of the CUDA runtime that deals with devices, streams, memory and errors.

#include <cuda_runtime_api.h>
#include <fmt/core.h>

#include <cstdlib>
#include <cstring>
#include <utility>

#include "fault.hpp"
#include "runtime.hpp"

namespace ptx_sim {
namespace {

thread_local cudaError_t last_error = cudaSuccess;
thread_local int current_device = 0;

cudaError_t refuse(cudaError_t error) { return last_error = error; }

std::optional<std::uint64_t> setting(const char* name) {
  const char* text = std::getenv(name);
  return text == nullptr ? std::nullopt : std::optional(std::stoull(text));
}

std::byte* on_host(const void* pointer, bool device_side, std::size_t bytes) {
  const auto address = reinterpret_cast<std::uint64_t>(pointer);
  if (device_side) return runtime_device().memory.resolve(address, bytes);
  if (DeviceMemory::is_device_address(address)) throw Fault("a device pointer used on the host");
  return static_cast<std::byte*>(const_cast<void*>(pointer));
}

}  // namespace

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
  *device = ptx_sim::current_device;
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int device) {
  if (device < 0 || device >= runtime_device().count) {
    return ptx_sim::refuse(cudaErrorInvalidDevice);
  }
  ptx_sim::current_device = device;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* prop, int device) {
  *prop = {};
  const std::string name = device == 0 ? "PTX simulator" : fmt::format("PTX simulator {}", device);
  name.copy(prop->name, sizeof prop->name - 1);
  prop->major = 7;
  prop->minor = 5;
  prop->multiProcessorCount = runtime_device().multiprocessors;
  return cudaSuccess;
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attr, int /*device*/) {
  if (attr != cudaDevAttrMaxGridDimX) {
    throw ptx_sim::Fault(fmt::format("unknown device attribute {}", static_cast<int>(attr)));
  }
  *value = 0x7FFFFFFF;
  return cudaSuccess;
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* pStream, unsigned /*flags*/) {
  *pStream = nullptr;
  return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t /*stream*/) { return cudaSuccess; }

cudaError_t cudaStreamSynchronize(cudaStream_t /*stream*/) {
  const std::lock_guard lock(ptx_sim::runtime_mutex());
  ++runtime_device().traffic.synchronisations;
  return cudaSuccess;
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  const std::lock_guard lock(ptx_sim::runtime_mutex());
  *total = runtime_device().capacity;
  *free = *total - runtime_device().memory.used();
  return cudaSuccess;
}

cudaError_t cudaMalloc(void** devPtr, std::size_t size) {
  const std::lock_guard lock(ptx_sim::runtime_mutex());
  ptx_sim::Device& device = runtime_device();
  if (size > device.capacity - device.memory.used()) {
    return ptx_sim::refuse(cudaErrorMemoryAllocation);
  }
  ++device.traffic.allocations;
  *devPtr = std::bit_cast<void*>(size == 0 ? 0 : device.memory.allocate(size));
  return cudaSuccess;
}

cudaError_t cudaFree(void* devPtr) {
  const std::lock_guard lock(ptx_sim::runtime_mutex());
  if (devPtr != nullptr) runtime_device().memory.release(reinterpret_cast<std::uint64_t>(devPtr));
  return cudaSuccess;
}

cudaError_t cudaMemsetAsync(void* devPtr, int value, std::size_t count, cudaStream_t /*stream*/) {
  const std::lock_guard lock(ptx_sim::runtime_mutex());
  std::memset(ptx_sim::on_host(devPtr, true, count), value, count);
  return cudaSuccess;
}

cudaError_t cudaMemcpy2DAsync(void* dst, std::size_t dpitch, const void* src, std::size_t spitch,
                              std::size_t width, std::size_t height, cudaMemcpyKind kind,
                              cudaStream_t /*stream*/) {
  const std::lock_guard lock(ptx_sim::runtime_mutex());
  if (kind != cudaMemcpyHostToDevice && kind != cudaMemcpyDeviceToHost) {
    throw ptx_sim::Fault("unknown kind of copy");
  }
  if (width > dpitch || width > spitch) throw ptx_sim::Fault("rows are wider than their pitch");
  if (width == 0 || height == 0) return cudaSuccess;
  const bool upload = kind == cudaMemcpyHostToDevice;
  std::byte* to = ptx_sim::on_host(dst, upload, (height - 1) * dpitch + width);
  const std::byte* from = ptx_sim::on_host(src, !upload, (height - 1) * spitch + width);
  for (std::size_t row = 0; row < height; ++row) {
    std::memcpy(to + row * dpitch, from + row * spitch, width);
  }
  ptx_sim::Traffic& traffic = runtime_device().traffic;
  (upload ? traffic.bytes_to_device : traffic.bytes_to_host) += width * height;
  return cudaSuccess;
}

cudaError_t cudaMemcpyAsync(void* dst, const void* src, std::size_t count, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  return cudaMemcpy2DAsync(dst, count, src, count, count, 1, kind, stream);
}

}  // extern "C"
// NOLINTEND(readability-identifier-naming)
