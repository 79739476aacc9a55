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

/// Of the calling thread.
int current_device();
/// Sets the calling thread's last error, and returns it.
cudaError_t refuse(cudaError_t error);

/// Queues `operation`. Throws Fault unless `stream` is alive and on the current device.
void enqueue(cudaStream_t stream, std::function<void()> operation);

/// Whether enqueue() records into a graph instead.
bool is_capturing(cudaStream_t stream);

/// Runs all that is queued on a device.
void finish_streams(int device);

}  // namespace ptx_sim
