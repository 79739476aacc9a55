#include "backends/backend_factory.hpp"

#include <algorithm>
#include <utility>

#include "backends/reference/evaluate.hpp"
#include "backends/reference/population.hpp"
#include "problem/permutation.hpp"

namespace mega {
namespace {

class ReferenceEngine final : public BatchEngine {
 public:
  ReferenceEngine(Problem problem, const EvaluationRules& rules)
      : problem_(std::move(problem)), rules_(rules) {}

  std::optional<std::size_t> evaluate(const BatchView& batch) override {
    const std::size_t n = problem_.size();
    Schedule schedule;
    for (std::size_t i = 0; i < batch.count; ++i) {
      schedule.sequence.assign(batch.sequences + i * n, batch.sequences + (i + 1) * n);
      if (permutation_fault(schedule.sequence, n)) return i;
      reference::evaluate(problem_, rules_, schedule);
      std::copy(schedule.sequence.begin(), schedule.sequence.end(), batch.sorted + i * n);
      batch.costs[i] = schedule.cost;
      batch.starts[i] = schedule.start;
    }
    return std::nullopt;
  }

 private:
  Problem problem_;
  EvaluationRules rules_;
};

class ReferenceFactory final : public BackendFactory {
 public:
  explicit ReferenceFactory(const Problem& problem) : problem_(problem) {}

  [[nodiscard]] Platform platform(const ga::PopulationSpec& /*spec*/) const override {
    return {Backend::kReference, "scalar", 1, {}};
  }
  [[nodiscard]] Footprint footprint(std::uint32_t population) const override {
    constexpr double kHeapAndSortingBytes = 360;
    return {.host = population * (4 * static_cast<double>(problem_.size()) + kHeapAndSortingBytes)};
  }
  [[nodiscard]] std::unique_ptr<ga::Population> population(
      const ga::PopulationSpec& spec) const override {
    return std::make_unique<reference::Population>(problem_, spec);
  }
  [[nodiscard]] std::unique_ptr<BatchEngine> engine(const EvaluationRules& rules) const override {
    return std::make_unique<ReferenceEngine>(problem_, rules);
  }

 private:
  const Problem& problem_;
};

}  // namespace

std::unique_ptr<BackendFactory> open_reference(const Problem& problem) {
  return std::make_unique<ReferenceFactory>(problem);
}

}  // namespace mega
