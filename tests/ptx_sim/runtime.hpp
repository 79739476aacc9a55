#pragma once

// What the files of the stand-in CUDA runtime share.

#include <cuda_runtime_api.h>

#include <functional>
#include <mutex>

#include "device.hpp"
#include "streams.hpp"

namespace ptx_sim {

/// Held by every call of the stand-in runtime: host threads take turns at the one device.
std::mutex& runtime_mutex();

/// Of the calling thread's context, or 0 if it has none.
int current_device();
/// Gives the calling thread the device's context, which is created on its first use. Returns the
/// error of a card that refuses one.
cudaError_t bind_context(int device);
/// Sets the calling thread's last error, and returns it.
cudaError_t refuse(cudaError_t error);

/// Queues `operation`. Throws Fault unless `stream` is alive and on the current device.
void enqueue(cudaStream_t stream, std::function<void()> operation);

/// Whether enqueue() records into a graph instead.
bool is_capturing(cudaStream_t stream);

/// Whether the calling thread captures a stream, and so may not allocate, query or wait.
bool thread_captures();

/// Runs all that is queued on a device.
void finish_streams(int device);

}  // namespace ptx_sim

/// Begins a call that needs a context. A thread without one gets that of device 0.
#define PTX_SIM_ENTER()                                                           \
  const std::lock_guard lock(ptx_sim::runtime_mutex());                           \
  if (const cudaError_t error = ptx_sim::bind_context(ptx_sim::current_device()); \
      error != cudaSuccess)                                                       \
  return error

/// The same for a call that CUDA forbids during a capture.
#define PTX_SIM_ENTER_OUTSIDE_CAPTURE() \
  PTX_SIM_ENTER();                      \
  if (ptx_sim::thread_captures()) return ptx_sim::refuse(cudaErrorStreamCaptureUnsupported)
