#include "check.hpp"

#include <fmt/core.h>

#include "mega/errors.hpp"

namespace mega::cuda {

void check(cudaError_t status, const char* doing) {
  if (status == cudaSuccess) return;
  // Clears the error, or the next launch would be blamed for it.
  static_cast<void>(cudaGetLastError());
  throw UnavailableError(fmt::format("CUDA failed while {}: {} ({})", doing,
                                     cudaGetErrorString(status), cudaGetErrorName(status)));
}

}  // namespace mega::cuda
