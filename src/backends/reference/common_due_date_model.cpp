// The paper's model: one machine and one due date.

#include <utility>

#include "backends/reference/evaluate.hpp"
#include "backends/reference/model.hpp"
#include "ga/population.hpp"

namespace mega::reference {
namespace {

class CommonDueDateModel final : public Model {
 public:
  explicit CommonDueDateModel(Problem problem) : problem_(std::move(problem)) {}

  [[nodiscard]] std::size_t row_length() const override { return problem_.size(); }
  [[nodiscard]] double fitness_factor() const override { return ga::due_date_factor(problem_); }
  void evaluate(const EvaluationRules& rules, Schedule& schedule) const override {
    reference::evaluate(problem_, rules, schedule);
  }
  [[nodiscard]] Schedule crossover(const Parents& parents, std::size_t which,
                                   const ga::Event& event) const override {
    return reference::crossover(problem_, parents, which, event);
  }
  // The mutation has to know which jobs are early.
  [[nodiscard]] bool mutates_evaluated_rows() const override { return true; }
  bool mutate(Schedule& child, const ga::Event& event) const override {
    return reference::mutate(problem_, child, event);
  }

 private:
  Problem problem_;
};

}  // namespace

std::shared_ptr<const Model> model_of(const Problem& problem) {
  return std::make_shared<CommonDueDateModel>(problem);
}

}  // namespace mega::reference
