// Takes the place of kernels/ in a build without the CUDA toolkit.

#include "backends/backend_factory.hpp"
#include "backends/memetic/device.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

constexpr const char* kNoToolkit = "this program was built without the CUDA toolkit";

}  // namespace

std::unique_ptr<BackendFactory> open_cuda(const Problem& /*problem*/, int /*device*/) {
  throw UnavailableError(kNoToolkit);
}

std::unique_ptr<BackendFactory> open_cuda(const GeneralProblem& /*problem*/, int /*device*/) {
  throw UnavailableError(kNoToolkit);
}

std::unique_ptr<memetic::Device> memetic::open_device(const GeneralProblem& /*problem*/,
                                                      const search::Scales& /*scales*/,
                                                      int /*device*/) {
  throw UnavailableError(kNoToolkit);
}

int cuda_device_count() { return 0; }

}  // namespace mega
