#pragma once

#include <cuda_runtime_api.h>

struct CUctx_st;  // As cuda.h declares it.

namespace mega::cuda {

/// Makes a device the calling thread's current one for a scope. The caller's own CUDA code, or
/// PyTorch's, shares that setting, and must find it as it left it.
///
/// What is restored is the driver's context, which may be none. Restoring the device's number would
/// create a context on device 0 for a thread that never used it. That takes memory there, and fails
/// where another process holds that card in exclusive mode.
class DeviceScope {
 public:
  explicit DeviceScope(int device);
  DeviceScope(const DeviceScope&) = delete;
  DeviceScope& operator=(const DeviceScope&) = delete;
  ~DeviceScope();

 private:
  CUctx_st* previous_;
};

/// Within a DeviceScope, its device.
int current_device();

/// Calls release(handle) with the device current, since any thread may drop a resource. A failure
/// is cleared, or the next launch would be blamed for it.
void release_on(int device, cudaError_t (*release)(void*), void* handle) noexcept;

}  // namespace mega::cuda
