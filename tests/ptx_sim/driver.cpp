// A stand-in libcuda.so.1, for the one thing that the host code asks of the driver itself: the
// calling thread's context. As on hardware, the runtime keeps that here too.

#include <cuda.h>

namespace {

thread_local CUcontext current = nullptr;

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): CUDA's names.
extern "C" {

CUresult cuCtxGetCurrent(CUcontext* pctx) {
  *pctx = current;
  return CUDA_SUCCESS;
}

CUresult cuCtxSetCurrent(CUcontext ctx) {
  current = ctx;
  return CUDA_SUCCESS;
}

}  // extern "C"
// NOLINTEND(readability-identifier-naming)
