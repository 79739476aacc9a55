#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <vector>

#include "backends/backend_factory.hpp"
#include "device_population.hpp"
#include "launch.hpp"
#include "mega/errors.hpp"
#include "nvtx.hpp"

namespace mega {
namespace {

class CudaEngine final : public BatchEngine {
 public:
  CudaEngine(const Problem& problem, const EvaluationRules& rules, const cuda::Card& card)
      : device_(problem, rules, card) {}

  std::optional<std::size_t> evaluate(const BatchView& batch) override {
    const cuda::NvtxRange profiled("mega: evaluate");
    constexpr std::size_t kMostStagedGenes = std::size_t{1} << 27;  // 256 MB a launch.
    const cuda::RowContext& context = device_.context();
    const cuda::Stream& stream = device_.stream();
    const std::size_t n = context.problem.n;
    const std::size_t step = std::min(batch.count, kMostStagedGenes / context.problem.stride);
    std::vector<cuda::RowResult> results(step);
    device_.select();
    results_.reserve(step);

    for (std::size_t first = 0; first < batch.count; first += step) {
      const auto count = static_cast<std::uint32_t>(std::min(step, batch.count - first));
      device_.upload_rows(batch.sequences + first * n, count);
      began_.record(stream);
      cuda::launch_evaluate(context, device_.stage(count), results_.data(), count, stream.get());
      ended_.record(stream);
      device_.download_rows(batch.sorted + first * n, count);
      stream.download(results.data(), results_.data(), count);
      stream.wait();
      kernel_seconds_ += ended_.seconds_since(began_);
      for (std::size_t i = 0; i < count; ++i) {
        if (results[i].cost < 0) return first + i;
        batch.costs[first + i] = results[i].cost;
        batch.starts[first + i] = results[i].start;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<double> device_seconds() const override { return kernel_seconds_; }

 private:
  cuda::DeviceProblem device_;
  cuda::DeviceArray<cuda::RowResult> results_;
  cuda::Event began_;
  cuda::Event ended_;
  double kernel_seconds_ = 0;
};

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
  CudaFactory(const Problem& problem, int device) : problem_(problem) {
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
    card_ = {device, static_cast<unsigned>(properties.multiProcessorCount)};
    cuda::check(cudaSetDevice(device), "opening the device");
    cuda::check(cuda::probe_kernels(), "loading the kernels");
    timer_ = std::make_shared<cuda::BreedingTimer>();
  }

  [[nodiscard]] Platform platform(std::uint32_t /*population*/) const override {
    return {Backend::kCuda, name_, 1, {}};
  }
  [[nodiscard]] Footprint footprint(std::uint32_t population) const override {
    return {.device = population * cuda::Population::bytes_each(problem_.size())};
  }
  [[nodiscard]] double free_device_bytes() const override {
    std::size_t free = 0;
    std::size_t total = 0;
    cuda::check(cudaSetDevice(card_.index), "selecting the device");
    cuda::check(cudaMemGetInfo(&free, &total), "asking for free device memory");
    return static_cast<double>(free);
  }
  [[nodiscard]] std::unique_ptr<ga::Population> population(
      const ga::PopulationSpec& spec) const override {
    return std::make_unique<cuda::Population>(problem_, spec, card_, timer_);
  }
  [[nodiscard]] std::unique_ptr<BatchEngine> engine(const EvaluationRules& rules) const override {
    return std::make_unique<CudaEngine>(problem_, rules, card_);
  }

 private:
  const Problem& problem_;
  cuda::Card card_{};
  std::string name_;
  std::shared_ptr<cuda::BreedingTimer> timer_;
};

}  // namespace

std::unique_ptr<BackendFactory> open_cuda(const Problem& problem, int device) {
  return std::make_unique<CudaFactory>(problem, device);
}

int cuda_device_count() {
  int count = 0;
  return cudaGetDeviceCount(&count) == cudaSuccess ? count : 0;
}

}  // namespace mega
