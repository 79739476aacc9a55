#include <vector>

#include "common_due_date/device_problem.hpp"
#include "launch.hpp"
#include "model.hpp"

namespace mega::cuda {
namespace {

/// The problem laid out for each size of team, and the choice between them for a batch.
class TeamEvaluator {
 public:
  TeamEvaluator(const Problem& problem, const EvaluationRules& rules, const Card& card)
      : card_(card), plans_(plan_rows(problem, card, kSmallestTeam)) {
    const Stream stream;
    for (const RowPlan& plan : plans_) problems_.emplace_back(problem, rules, plan, stream);
  }

  void launch(const DeviceBatch& batch, std::uint64_t* bad_row, cudaStream_t stream) {
    const RowContext& context = problems_[choose_plan(plans_, batch.count, card_)].context();
    // Launches on different streams would share the scratch memory, so they take turns.
    const bool shares_scratch = context.global_scratch != nullptr;
    if (shares_scratch) scratch_free_.precede(stream);
    launch_evaluate(context, batch, bad_row, stream);
    if (shares_scratch) scratch_free_.record(stream);
  }

 private:
  Card card_;
  std::vector<RowPlan> plans_;
  std::vector<DeviceProblem> problems_;  ///< For each plan.
  Event scratch_free_;
};

class CommonDueDateModel final : public Model {
 public:
  explicit CommonDueDateModel(const Problem& problem) : problem_(problem) {}

  [[nodiscard]] std::size_t row_length() const override { return problem_.size(); }
  [[nodiscard]] double fitness_factor() const override { return ga::due_date_factor(problem_); }
  [[nodiscard]] std::uint32_t early_count(const ga::Batch& batch, std::size_t i) const override {
    return ga::early_count(problem_, batch, i);
  }

  [[nodiscard]] std::uint32_t slice(const Card& card) const override {
    return static_cast<std::uint32_t>(4 * card.multiprocessors * (500'000 / (row_length() + 100)));
  }

  [[nodiscard]] BreedLaunch breeder(const ga::PopulationSpec& spec,
                                    const Card& card) const override {
    const std::vector<RowPlan> plans = plan_rows(problem_, card, kSmallestBreedingTeam);
    // Islands run side by side, so together they fill the card.
    const RowPlan& plan =
        plans[choose_plan(plans, std::size_t{spec.size} * spec.local_islands, card)];
    return [device = std::make_shared<DeviceProblem>(problem_, spec.ga.rules, plan, Stream())](
               const auto&... arguments) { launch_breed(device->context(), arguments...); };
  }

  [[nodiscard]] EvaluateLaunch evaluator(const EvaluationRules& rules,
                                         const Card& card) const override {
    return std::bind_front(&TeamEvaluator::launch,
                           std::make_shared<TeamEvaluator>(problem_, rules, card));
  }

 private:
  const Problem& problem_;
};

}  // namespace

std::shared_ptr<const Model> model_of(const Problem& problem) {
  return std::make_shared<CommonDueDateModel>(problem);
}

}  // namespace mega::cuda
