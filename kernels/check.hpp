#pragma once

#include <cuda_runtime_api.h>

namespace mega::cuda {

/// Throws UnavailableError unless `status` is success. Every CUDA call goes through here, but for
/// those of release_on(), which cannot throw.
void check(cudaError_t status, const char* doing);

}  // namespace mega::cuda
