#include <fmt/core.h>

#include <string>

#include "backends/backend_factory.hpp"
#include "device_population.hpp"
#include "engine.hpp"
#include "launch.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

/// The runtime reports a missing driver as an old one, so ask which it is.
std::string why_no_device(cudaError_t status) {
  if (status == cudaErrorNoDevice) return "the NVIDIA driver sees no GPU";
  if (status != cudaErrorInsufficientDriver) return cudaGetErrorString(status);
  int driver = 0;
  cuda::check(cudaDriverGetVersion(&driver), "asking for the driver's version");
  if (driver == 0) return "no NVIDIA driver is installed";
  return fmt::format("the NVIDIA driver supports CUDA {}.{}, and this program needs {}",
                     driver / 1000, driver % 1000 / 10, CUDART_VERSION / 1000);
}

class CudaFactory final : public BackendFactory {
 public:
  CudaFactory(std::shared_ptr<const cuda::Model> model, int device) : model_(std::move(model)) {
    int count = 0;
    if (const cudaError_t status = cudaGetDeviceCount(&count); status != cudaSuccess) {
      throw UnavailableError(why_no_device(status));
    }
    if (device < 0 || device >= count) {
      throw UnavailableError(
          fmt::format("there is no device {}: {} found, numbered from 0", device, count));
    }
    cudaDeviceProp properties{};
    cuda::check(cudaGetDeviceProperties(&properties, device), "reading the device's properties");
    name_ = properties.name;
    if (properties.major * 10 + properties.minor < 75) {
      throw UnavailableError(fmt::format("{} has compute capability {}.{}, and 7.5 is the least",
                                         name_, properties.major, properties.minor));
    }
    card_ = {device, static_cast<unsigned>(properties.multiProcessorCount),
             static_cast<unsigned>(properties.maxThreadsPerMultiProcessor),
             static_cast<unsigned>(properties.sharedMemPerBlockOptin +
                                   properties.reservedSharedMemPerBlock),
             static_cast<unsigned>(properties.reservedSharedMemPerBlock)};
    const cuda::DeviceScope on_card(device);
    cuda::check(cuda::probe_kernels(), "loading the kernels");
  }

  [[nodiscard]] Platform platform(const ga::PopulationSpec& /*spec*/) const override {
    return {Backend::kCuda, name_, 1, {}};
  }
  [[nodiscard]] Footprint footprint(std::uint32_t population) const override {
    return {.device = population * cuda::Population::bytes_each(model_->row_length())};
  }
  [[nodiscard]] double device_scratch_bytes(std::uint32_t population) const override {
    return static_cast<double>(model_->scratch_bytes(population, card_));
  }
  [[nodiscard]] double free_device_bytes() const override {
    std::size_t free = 0;
    std::size_t total = 0;
    const cuda::DeviceScope on_card(card_.index);
    cuda::check(cudaMemGetInfo(&free, &total), "asking for free device memory");
    return static_cast<double>(free);
  }
  [[nodiscard]] std::unique_ptr<ga::Population> population(
      const ga::PopulationSpec& spec) const override {
    const cuda::DeviceScope on_card(card_.index);
    return std::make_unique<cuda::Population>(model_, spec, card_, timer_);
  }
  [[nodiscard]] std::unique_ptr<BatchEngine> engine(const EvaluationRules& rules) const override {
    const cuda::DeviceScope on_card(card_.index);
    return std::make_unique<cuda::Engine>(*model_, rules, card_);
  }

 private:
  std::shared_ptr<const cuda::Model> model_;
  cuda::Card card_{};
  std::string name_;
  std::shared_ptr<cuda::BreedingTimer> timer_ = std::make_shared<cuda::BreedingTimer>();
};

}  // namespace

std::unique_ptr<BackendFactory> open_cuda(const Problem& problem, int device) {
  return std::make_unique<CudaFactory>(cuda::model_of(problem), device);
}

std::unique_ptr<BackendFactory> open_cuda(const GeneralProblem& problem, int device) {
  return std::make_unique<CudaFactory>(cuda::model_of(problem), device);
}

int cuda_device_count() {
  int count = 0;
  return cudaGetDeviceCount(&count) == cudaSuccess ? count : 0;
}

}  // namespace mega
