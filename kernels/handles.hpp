#pragma once

// Owners of CUDA resources.

#include <cuda_runtime_api.h>

#include <algorithm>
#include <cstddef>
#include <memory>

#include "check.hpp"

namespace mega::cuda {

template <class T>
class DeviceArray {
 public:
  DeviceArray() = default;
  explicit DeviceArray(std::size_t size) : size_(size) {
    void* memory = nullptr;
    if (size > 0) check(cudaMalloc(&memory, size * sizeof(T)), "allocating device memory");
    items_.reset(static_cast<T*>(memory));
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
  struct Free {
    void operator()(T* items) const { cudaFree(items); }
  };

  std::size_t size_ = 0;
  std::unique_ptr<T, Free> items_;
};

/// Page-locked host memory. Copies to and from it run beside kernels, and kernels can address it.
template <class T>
class PinnedArray {
 public:
  explicit PinnedArray(std::size_t size) {
    void* memory = nullptr;
    check(cudaHostAlloc(&memory, size * sizeof(T), cudaHostAllocMapped),
          "allocating pinned memory");
    items_.reset(static_cast<T*>(memory));
  }

  [[nodiscard]] T* data() const { return items_.get(); }

 private:
  struct Free {
    void operator()(T* items) const { cudaFreeHost(items); }
  };

  std::unique_ptr<T, Free> items_;
};

/// Makes a device the calling thread's current one for a scope. The caller's own CUDA code, or
/// PyTorch's, shares that setting, and must find it as it left it.
class DeviceScope {
 public:
  explicit DeviceScope(int device) {
    check(cudaGetDevice(&previous_), "asking for the current device");
    check(cudaSetDevice(device), "selecting the device");
    changed_ = device != previous_;
  }
  DeviceScope(const DeviceScope&) = delete;
  DeviceScope& operator=(const DeviceScope&) = delete;
  ~DeviceScope() {
    if (changed_) cudaSetDevice(previous_);
  }

 private:
  int previous_ = 0;
  bool changed_;
};

/// A queue of work on the current device, independent of all others.
class Stream {
 public:
  Stream() { check(cudaStreamCreateWithFlags(&stream_, cudaStreamNonBlocking), "making a stream"); }
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream() { cudaStreamDestroy(stream_); }

  [[nodiscard]] cudaStream_t get() const { return stream_; }
  void wait() const { check(cudaStreamSynchronize(stream_), "running the kernels"); }

  // Both sides must stay alive until wait().
  template <class T>
  void upload(T* device, const T* host, std::size_t count) const {
    check(cudaMemcpyAsync(device, host, count * sizeof(T), cudaMemcpyHostToDevice, stream_),
          "copying to the device");
  }
  template <class T>
  void download(T* host, const T* device, std::size_t count) const {
    check(cudaMemcpyAsync(host, device, count * sizeof(T), cudaMemcpyDeviceToHost, stream_),
          "copying from the device");
  }
  /// Between rows of two lengths, as much of each as the shorter has.
  template <class T>
  void copy_rows(T* to, std::size_t to_length, const T* from, std::size_t from_length,
                 std::size_t rows, cudaMemcpyKind kind) const {
    check(cudaMemcpy2DAsync(to, to_length * sizeof(T), from, from_length * sizeof(T),
                            std::min(to_length, from_length) * sizeof(T), rows, kind, stream_),
          "copying rows");
  }
  template <class T>
  void zero(const DeviceArray<T>& array) const {
    check(cudaMemsetAsync(array.data(), 0, array.size() * sizeof(T), stream_), "clearing memory");
  }

 private:
  cudaStream_t stream_ = nullptr;
};

/// A point in a stream that others can wait for.
class Event {
 public:
  Event() { check(cudaEventCreateWithFlags(&event_, cudaEventDisableTiming), "making an event"); }
  Event(const Event&) = delete;
  Event& operator=(const Event&) = delete;
  ~Event() { cudaEventDestroy(event_); }

  void record(cudaStream_t stream) { check(cudaEventRecord(event_, stream), "recording an event"); }
  /// What is queued on `stream` from now on runs after this point. The host does not wait.
  void precede(cudaStream_t stream) const {
    check(cudaStreamWaitEvent(stream, event_, 0), "ordering two streams");
  }
  [[nodiscard]] bool reached() const {
    const cudaError_t status = cudaEventQuery(event_);
    if (status != cudaErrorNotReady) check(status, "running the kernels");
    return status == cudaSuccess;
  }
  void wait() const { check(cudaEventSynchronize(event_), "running the kernels"); }

 private:
  cudaEvent_t event_ = nullptr;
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
    const cudaError_t status = cudaGraphInstantiateWithFlags(&graph_, graph, 0);
    cudaGraphDestroy(graph);
    check(status, "preparing a graph");
  }
  Graph(const Graph&) = delete;
  Graph& operator=(const Graph&) = delete;
  ~Graph() { cudaGraphExecDestroy(graph_); }

  void launch(const Stream& stream) const {
    check(cudaGraphLaunch(graph_, stream.get()), "launching a graph");
  }

 private:
  cudaGraphExec_t graph_ = nullptr;
};

}  // namespace mega::cuda
