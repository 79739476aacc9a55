#pragma once

// Owners of CUDA resources. Each is made within a DeviceScope, and may be dropped anywhere.

#include <cuda_runtime_api.h>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <type_traits>

#include "check.hpp"
#include "device_scope.hpp"

namespace mega::cuda {

template <class Handle, auto kRelease>
struct Release {
  void operator()(Handle handle) const {
    release_on(device, [](void* any) { return kRelease(static_cast<Handle>(any)); }, handle);
  }

  int device = 0;
};

template <class Handle, auto kRelease>
class Owner : public std::unique_ptr<std::remove_pointer_t<Handle>, Release<Handle, kRelease>> {
 public:
  Owner() = default;
  /// Takes a resource of the current device.
  explicit Owner(Handle handle) : Owner::unique_ptr(handle, {current_device()}) {}
};

/// Whether work queued on the stream goes into a graph instead.
inline bool is_capturing(cudaStream_t stream) {
  cudaStreamCaptureStatus status{};
  check(cudaStreamIsCapturing(stream, &status), "asking whether a stream is being captured");
  return status != cudaStreamCaptureStatusNone;
}

template <class T>
class DeviceArray {
 public:
  DeviceArray() = default;
  explicit DeviceArray(std::size_t size) : size_(size) {
    void* memory = nullptr;
    if (size > 0) check(cudaMalloc(&memory, size * sizeof(T)), "allocating device memory");
    items_ = Owner<T*, cudaFree>(static_cast<T*>(memory));
  }

  [[nodiscard]] T* data() const { return items_.get(); }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// Makes room for `size` items. Growing loses the contents.
  void reserve(std::size_t size) {
    if (size <= size_) return;
    *this = DeviceArray();
    *this = DeviceArray(size);
  }

 private:
  std::size_t size_ = 0;
  Owner<T*, cudaFree> items_;
};

/// Page-locked host memory. Copies to and from it run beside kernels, and kernels can address it.
template <class T>
class PinnedArray {
 public:
  explicit PinnedArray(std::size_t size) {
    void* memory = nullptr;
    check(cudaHostAlloc(&memory, size * sizeof(T), cudaHostAllocMapped),
          "allocating pinned memory");
    items_ = Owner<T*, cudaFreeHost>(static_cast<T*>(memory));
  }

  [[nodiscard]] T* data() const { return items_.get(); }

 private:
  Owner<T*, cudaFreeHost> items_;
};

/// A queue of work on the current device, independent of all others.
class Stream {
 public:
  Stream() {
    cudaStream_t stream = nullptr;
    check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "making a stream");
    stream_ = Owner<cudaStream_t, cudaStreamDestroy>(stream);
  }

  [[nodiscard]] cudaStream_t get() const { return stream_.get(); }
  void wait() const { check(cudaStreamSynchronize(get()), "running the kernels"); }

  // Both sides must stay alive until wait().
  template <class T>
  void upload(T* device, const T* host, std::size_t count) const {
    check(cudaMemcpyAsync(device, host, count * sizeof(T), cudaMemcpyHostToDevice, get()),
          "copying to the device");
  }
  template <class T>
  void download(T* host, const T* device, std::size_t count) const {
    check(cudaMemcpyAsync(host, device, count * sizeof(T), cudaMemcpyDeviceToHost, get()),
          "copying from the device");
  }
  /// Between rows of two lengths, as much of each as the shorter has.
  template <class T>
  void copy_rows(T* to, std::size_t to_length, const T* from, std::size_t from_length,
                 std::size_t rows, cudaMemcpyKind kind) const {
    check(cudaMemcpy2DAsync(to, to_length * sizeof(T), from, from_length * sizeof(T),
                            std::min(to_length, from_length) * sizeof(T), rows, kind, get()),
          "copying rows");
  }
  template <class T>
  void zero(const DeviceArray<T>& array) const {
    check(cudaMemsetAsync(array.data(), 0, array.size() * sizeof(T), get()), "clearing memory");
  }

 private:
  Owner<cudaStream_t, cudaStreamDestroy> stream_;
};

/// A point in a stream that others can wait for. In a stream that is being captured it becomes a
/// node of the graph, and takes effect at each replay. So it must outlive that graph.
class Event {
 public:
  Event() {
    cudaEvent_t event = nullptr;
    check(cudaEventCreateWithFlags(&event, cudaEventDisableTiming), "making an event");
    event_ = Owner<cudaEvent_t, cudaEventDestroy>(event);
  }

  void record(cudaStream_t stream) {
    const unsigned flags = is_capturing(stream) ? cudaEventRecordExternal : cudaEventRecordDefault;
    check(cudaEventRecordWithFlags(event_.get(), stream, flags), "recording an event");
  }
  /// What is queued on `stream` from now on runs after this point. The host does not wait.
  void precede(cudaStream_t stream) const {
    const unsigned flags = is_capturing(stream) ? cudaEventWaitExternal : cudaEventWaitDefault;
    check(cudaStreamWaitEvent(stream, event_.get(), flags), "ordering two streams");
  }
  [[nodiscard]] bool reached() const {
    const cudaError_t status = cudaEventQuery(event_.get());
    if (status != cudaErrorNotReady) check(status, "running the kernels");
    static_cast<void>(cudaGetLastError());  // "Not ready" is no fault of the next launch.
    return status == cudaSuccess;
  }
  void wait() const { check(cudaEventSynchronize(event_.get()), "running the kernels"); }

 private:
  Owner<cudaEvent_t, cudaEventDestroy> event_;
};

/// Launches recorded once, and replayed with one call.
class Graph {
 public:
  /// Records what launches() queues on the stream, without running it.
  template <class Launches>
  Graph(const Stream& stream, Launches launches) {
    // Thread-local, so that other runs of a sweep may allocate meanwhile.
    check(cudaStreamBeginCapture(stream.get(), cudaStreamCaptureModeThreadLocal),
          "recording a graph");
    cudaGraph_t graph = nullptr;
    try {
      launches();
    } catch (...) {
      if (cudaStreamEndCapture(stream.get(), &graph) == cudaSuccess) cudaGraphDestroy(graph);
      throw;
    }
    check(cudaStreamEndCapture(stream.get(), &graph), "recording a graph");
    cudaGraphExec_t ready = nullptr;
    const cudaError_t status = cudaGraphInstantiateWithFlags(&ready, graph, 0);
    cudaGraphDestroy(graph);
    check(status, "preparing a graph");
    graph_ = Owner<cudaGraphExec_t, cudaGraphExecDestroy>(ready);
  }

  void launch(const Stream& stream) const {
    check(cudaGraphLaunch(graph_.get(), stream.get()), "launching a graph");
  }

 private:
  Owner<cudaGraphExec_t, cudaGraphExecDestroy> graph_;
};

}  // namespace mega::cuda
