#include "backends/backend_factory.hpp"

#include <algorithm>
#include <utility>

#include "backends/reference/population.hpp"
#include "model/permutation.hpp"

namespace mega {
namespace {

class ReferenceEngine final : public BatchEngine {
 public:
  ReferenceEngine(std::shared_ptr<const reference::Model> model, const EvaluationRules& rules)
      : model_(std::move(model)), rules_(rules) {}

  std::optional<std::size_t> evaluate(const BatchView& batch) override {
    const std::size_t n = model_->row_length();
    Schedule schedule;
    for (std::size_t i = 0; i < batch.count; ++i) {
      schedule.sequence.assign(batch.sequences + i * n, batch.sequences + (i + 1) * n);
      if (permutation_fault(schedule.sequence, n)) return i;
      model_->evaluate(rules_, schedule);
      std::copy(schedule.sequence.begin(), schedule.sequence.end(), batch.sorted + i * n);
      batch.costs[i] = schedule.cost;
      batch.starts[i] = schedule.start;
    }
    return std::nullopt;
  }

 private:
  std::shared_ptr<const reference::Model> model_;
  EvaluationRules rules_;
};

class ReferenceFactory final : public BackendFactory {
 public:
  explicit ReferenceFactory(std::shared_ptr<const reference::Model> model)
      : model_(std::move(model)) {}

  [[nodiscard]] Platform platform(const ga::PopulationSpec& /*spec*/) const override {
    return {Backend::kReference, "scalar", 1, {}};
  }
  [[nodiscard]] Footprint footprint(std::uint32_t population) const override {
    constexpr double kHeapAndSortingBytes = 360;
    return {.host = population *
                    (4 * static_cast<double>(model_->row_length()) + kHeapAndSortingBytes)};
  }
  [[nodiscard]] std::unique_ptr<ga::Population> population(
      const ga::PopulationSpec& spec) const override {
    return std::make_unique<reference::Population>(model_, spec);
  }
  [[nodiscard]] std::unique_ptr<BatchEngine> engine(const EvaluationRules& rules) const override {
    return std::make_unique<ReferenceEngine>(model_, rules);
  }

 private:
  std::shared_ptr<const reference::Model> model_;
};

}  // namespace

std::unique_ptr<BackendFactory> open_reference(const Problem& problem) {
  return std::make_unique<ReferenceFactory>(reference::model_of(problem));
}

std::unique_ptr<BackendFactory> open_reference(const GeneralProblem& problem) {
  return std::make_unique<ReferenceFactory>(reference::model_of(problem));
}

}  // namespace mega
