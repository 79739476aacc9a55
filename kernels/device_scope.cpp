#include "device_scope.hpp"

#include <cuda.h>
#include <dlfcn.h>

#include "check.hpp"

namespace mega::cuda {
namespace {

/// The program does not link the driver, so that it starts without one. Null if there is none.
template <class Function>
Function* driver_function(const char* name) {
  void* const driver = dlopen("libcuda.so.1", RTLD_LAZY);
  return driver == nullptr ? nullptr : reinterpret_cast<Function*>(dlsym(driver, name));
}

CUcontext current_context() {
  static auto* const get = driver_function<decltype(cuCtxGetCurrent)>("cuCtxGetCurrent");
  CUcontext context = nullptr;
  // It fails before the driver is initialised, when no thread has a context.
  return get != nullptr && get(&context) == CUDA_SUCCESS ? context : nullptr;
}

void restore(CUcontext context) {
  static auto* const set = driver_function<decltype(cuCtxSetCurrent)>("cuCtxSetCurrent");
  if (set != nullptr && context != current_context()) set(context);
}

}  // namespace

DeviceScope::DeviceScope(int device) : previous_(current_context()) {
  check(cudaSetDevice(device), "selecting the device");
}

DeviceScope::~DeviceScope() { restore(previous_); }

int current_device() {
  int device = 0;
  check(cudaGetDevice(&device), "asking for the current device");
  return device;
}

void release_on(int device, cudaError_t (*release)(void*), void* handle) noexcept {
  CUctx_st* const previous = current_context();
  if (cudaSetDevice(device) != cudaSuccess || release(handle) != cudaSuccess)
    static_cast<void>(cudaGetLastError());
  restore(previous);
}

}  // namespace mega::cuda
