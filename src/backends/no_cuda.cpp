// Takes the place of kernels/ in a build without the CUDA toolkit.

#include "backends/backend_factory.hpp"
#include "mega/errors.hpp"

namespace mega {

std::unique_ptr<BackendFactory> open_cuda(const Problem& /*problem*/, int /*device*/) {
  throw UnavailableError("this program was built without the CUDA toolkit");
}

int cuda_device_count() { return 0; }

}  // namespace mega
