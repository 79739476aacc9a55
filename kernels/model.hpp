#pragma once

#include <functional>
#include <memory>

#include "ga/population.hpp"
#include "layout.hpp"
#include "mega/general_problem.hpp"

namespace mega::cuda {

/// Makes and evaluates children: at random in generation 0, later from the members.
using BreedLaunch =
    std::function<void(const PoolView&, const ga::Draws&, ga::Range children, cudaStream_t)>;
/// As launch_evaluate(). Launches may be on different streams.
using EvaluateLaunch =
    std::function<void(const DeviceBatch&, std::uint64_t* bad_row, cudaStream_t)>;

/// All that the host code knows of a problem. Ranking and selection are the same for every model.
class Model {
 public:
  virtual ~Model() = default;

  [[nodiscard]] virtual std::size_t row_length() const = 0;
  [[nodiscard]] virtual double fitness_factor() const = 0;
  /// Timing::early, for an individual that was evaluated elsewhere.
  [[nodiscard]] virtual std::uint32_t early_count(const ga::Batch& batch, std::size_t i) const = 0;

  /// An even number of rows that fill the card, and take it well under 100 ms.
  [[nodiscard]] virtual std::uint32_t slice(const Card& card) const = 0;
  /// How many rows of a host's batch should travel together, if that is more than 4 MB of them.
  [[nodiscard]] virtual std::size_t rows_to_fill(const Card& /*card*/) const { return 0; }
  /// What breeding takes on the device beside the population.
  [[nodiscard]] virtual std::size_t scratch_bytes(std::uint32_t /*population*/,
                                                  const Card& /*card*/) const {
    return 0;
  }

  // These put the problem on the current device. What they return owns it there.
  [[nodiscard]] virtual BreedLaunch breeder(const ga::PopulationSpec& spec,
                                            const Card& card) const = 0;
  [[nodiscard]] virtual EvaluateLaunch evaluator(const EvaluationRules& rules,
                                                 const Card& card) const = 0;
};

/// The problem must outlive the model, but not its launches.
std::shared_ptr<const Model> model_of(const Problem& problem);
std::shared_ptr<const Model> model_of(const GeneralProblem& problem);

}  // namespace mega::cuda
