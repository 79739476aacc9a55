// The part of the CUDA runtime that allocates, clears and copies memory.

#include <malloc.h>

#include <algorithm>
#include <cstring>
#include <vector>

#include "fault.hpp"
#include "runtime.hpp"

namespace ptx_sim {
namespace {

/// Freed host memory is overwritten, so that a queued copy from it is seen to have lost its source.
[[maybe_unused]] const int kFreedMemoryIsOverwritten = mallopt(M_PERTURB, 0xDD);

struct Rectangle {
  std::size_t width;
  std::size_t height;

  [[nodiscard]] std::size_t extent(std::size_t pitch) const { return (height - 1) * pitch + width; }
  void copy(std::byte* to, std::size_t to_pitch, const std::byte* from,
            std::size_t from_pitch) const {
    for (std::size_t row = 0; row < height; ++row) {
      std::memcpy(to + row * to_pitch, from + row * from_pitch, width);
    }
  }
};

std::byte* device_bytes(const void* pointer, std::size_t bytes) {
  return runtime_device().memory.resolve(reinterpret_cast<std::uint64_t>(pointer), bytes);
}

std::byte* host_bytes(const void* pointer) {
  if (DeviceMemory::is_device_address(reinterpret_cast<std::uint64_t>(pointer))) {
    throw Fault("a device pointer used on the host");
  }
  return static_cast<std::byte*>(const_cast<void*>(pointer));
}

void queue_upload(void* to, std::size_t to_pitch, const std::byte* from, std::size_t from_pitch,
                  Rectangle shape, cudaStream_t stream) {
  runtime_device().traffic.bytes_to_device += shape.width * shape.height;
  enqueue(stream, [=, original = std::vector(from, from + shape.extent(from_pitch))] {
    // A download into the same memory, queued behind this copy, has poisoned it already.
    const auto intact = [](std::byte was, std::byte is) { return is == was || is == kPoison; };
    if (!std::equal(original.begin(), original.end(), from, intact)) {
      throw Fault("host memory changed before its queued copy ran: a wait is missing");
    }
    shape.copy(device_bytes(to, shape.extent(to_pitch)), to_pitch, original.data(), from_pitch);
  });
}

void queue_download(std::byte* to, std::size_t to_pitch, const void* from, std::size_t from_pitch,
                    Rectangle shape, cudaStream_t stream) {
  runtime_device().traffic.bytes_to_host += shape.width * shape.height;
  enqueue(stream, [=] {
    shape.copy(to, to_pitch, device_bytes(from, shape.extent(from_pitch)), from_pitch);
  });
  shape.copy(to, to_pitch, std::vector(shape.width, kPoison).data(), 0);
}

}  // namespace
}  // namespace ptx_sim

using ptx_sim::runtime_device;

// NOLINTBEGIN(readability-identifier-naming): CUDA's names.
extern "C" {

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  PTX_SIM_ENTER();
  *total = runtime_device().capacity;
  *free = *total - runtime_device().memory.used();
  return cudaSuccess;
}

cudaError_t cudaMalloc(void** devPtr, std::size_t size) {
  PTX_SIM_ENTER_OUTSIDE_CAPTURE();
  ptx_sim::Device& device = runtime_device();
  if (size > device.capacity - device.memory.used()) {
    return ptx_sim::refuse(cudaErrorMemoryAllocation);
  }
  ++device.traffic.allocations;
  device.memory.select_device(ptx_sim::current_device());
  *devPtr = std::bit_cast<void*>(size == 0 ? 0 : device.memory.allocate(size));
  return cudaSuccess;
}

cudaError_t cudaFree(void* devPtr) {
  if (devPtr == nullptr) return cudaSuccess;
  PTX_SIM_ENTER_OUTSIDE_CAPTURE();
  ptx_sim::DeviceMemory& memory = runtime_device().memory;
  const auto address = reinterpret_cast<std::uint64_t>(devPtr);
  ptx_sim::finish_streams(memory.owner(address));  // As the real one does.
  memory.release(address);
  return cudaSuccess;
}

cudaError_t cudaHostAlloc(void** pHost, std::size_t size, unsigned /*flags*/) {
  PTX_SIM_ENTER_OUTSIDE_CAPTURE();
  *pHost = new std::byte[size];
  runtime_device().memory.map({static_cast<std::byte*>(*pHost), size});
  return cudaSuccess;
}

cudaError_t cudaFreeHost(void* ptr) {
  PTX_SIM_ENTER_OUTSIDE_CAPTURE();
  for (int device = 0; device < runtime_device().count; ++device) ptx_sim::finish_streams(device);
  runtime_device().memory.unmap(ptr);
  delete[] static_cast<std::byte*>(ptr);
  return cudaSuccess;
}

cudaError_t cudaPointerGetAttributes(cudaPointerAttributes* attributes, const void* ptr) {
  PTX_SIM_ENTER();
  const auto address = reinterpret_cast<std::uint64_t>(ptr);
  *attributes = {};
  if (!ptx_sim::DeviceMemory::is_device_address(address)) return cudaSuccess;
  attributes->type = cudaMemoryTypeDevice;
  attributes->device = runtime_device().memory.owner(address);
  return cudaSuccess;
}

cudaError_t cudaMemsetAsync(void* devPtr, int value, std::size_t count, cudaStream_t stream) {
  PTX_SIM_ENTER();
  ptx_sim::enqueue(stream,
                   [=] { std::memset(ptx_sim::device_bytes(devPtr, count), value, count); });
  return cudaSuccess;
}

// CUDA may finish a copy of pageable memory before it returns, but does not promise to.
cudaError_t cudaMemcpy2DAsync(void* dst, std::size_t dpitch, const void* src, std::size_t spitch,
                              std::size_t width, std::size_t height, cudaMemcpyKind kind,
                              cudaStream_t stream) {
  PTX_SIM_ENTER();
  if (width > dpitch || width > spitch) throw ptx_sim::Fault("rows are wider than their pitch");
  if (width == 0 || height == 0) return cudaSuccess;
  const auto on_host = reinterpret_cast<std::uint64_t>(kind == cudaMemcpyHostToDevice ? src : dst);
  if (runtime_device().memory.find_mapped(on_host, 1) == nullptr)
    ++runtime_device().traffic.pageable_copies;
  if (kind == cudaMemcpyHostToDevice) {
    ptx_sim::queue_upload(dst, dpitch, ptx_sim::host_bytes(src), spitch, {width, height}, stream);
  } else if (kind == cudaMemcpyDeviceToHost) {
    ptx_sim::queue_download(ptx_sim::host_bytes(dst), dpitch, src, spitch, {width, height}, stream);
  } else {
    throw ptx_sim::Fault("unknown kind of copy");
  }
  return cudaSuccess;
}

cudaError_t cudaMemcpyAsync(void* dst, const void* src, std::size_t count, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  return cudaMemcpy2DAsync(dst, count, src, count, count, 1, kind, stream);
}

}  // extern "C"
// NOLINTEND(readability-identifier-naming)
