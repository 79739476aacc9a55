#include "backends/backend_factory.hpp"
#include "device_population.hpp"
#include "engine.hpp"
#include "gpu.hpp"

namespace mega {
namespace {

class CudaFactory final : public BackendFactory {
 public:
  CudaFactory(std::shared_ptr<const cuda::Model> model, int device)
      : model_(std::move(model)), gpu_(device) {}

  [[nodiscard]] Platform platform(const ga::PopulationSpec& /*spec*/) const override {
    return {Backend::kCuda, gpu_.name, 1, {}};
  }
  [[nodiscard]] Footprint footprint(std::uint32_t population) const override {
    return {.device = population * cuda::Population::bytes_each(model_->row_length())};
  }
  [[nodiscard]] double device_scratch_bytes(std::uint32_t population) const override {
    return static_cast<double>(model_->scratch_bytes(population, gpu_.card));
  }
  [[nodiscard]] double free_device_bytes() const override { return gpu_.free_bytes(); }
  [[nodiscard]] std::unique_ptr<ga::Population> population(
      const ga::PopulationSpec& spec) const override {
    const cuda::DeviceScope on_card(gpu_.card.index);
    return std::make_unique<cuda::Population>(model_, spec, gpu_.card, timer_);
  }
  [[nodiscard]] std::unique_ptr<BatchEngine> engine(const EvaluationRules& rules) const override {
    const cuda::DeviceScope on_card(gpu_.card.index);
    return std::make_unique<cuda::Engine>(*model_, rules, gpu_.card);
  }

 private:
  std::shared_ptr<const cuda::Model> model_;
  cuda::Gpu gpu_;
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
