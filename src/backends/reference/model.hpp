#pragma once

#include <memory>

#include "backends/reference/operators.hpp"
#include "mega/general_problem.hpp"
#include "mega/options.hpp"

namespace mega::reference {

/// All that the genetic algorithm knows of a problem. A Schedule's sequence is the row.
class Model {
 public:
  virtual ~Model() = default;

  [[nodiscard]] virtual std::size_t row_length() const = 0;
  /// The h of the fitness formula.
  [[nodiscard]] virtual double fitness_factor() const = 0;
  /// Mends what no operator could have made of a random row.
  virtual void make_admissible(Schedule& /*random*/) const {}
  /// Sets the start and the cost, and sorts the row if the rules say so.
  virtual void evaluate(const EvaluationRules& rules, Schedule& schedule) const = 0;
  /// Child `which` of the pair. It is that parent unless the event happens.
  [[nodiscard]] virtual Schedule crossover(const Parents& parents, std::size_t which,
                                           const ga::Event& event) const = 0;
  /// Whether mutate() has to be given an evaluated child.
  [[nodiscard]] virtual bool mutates_evaluated_rows() const = 0;
  /// Returns whether the event happens.
  virtual bool mutate(Schedule& child, const ga::Event& event) const = 0;
};

/// The model has its own copy of the problem.
std::shared_ptr<const Model> model_of(const Problem& problem);
std::shared_ptr<const Model> model_of(const GeneralProblem& problem);

}  // namespace mega::reference
