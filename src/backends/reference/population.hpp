#pragma once

#include <functional>
#include <vector>

#include "backends/reference/model.hpp"
#include "ga/population.hpp"
#include "mega/schedule.hpp"

namespace mega::reference {

/// The definition of MEGA. Start reading at algorithm2.cpp.
class Population final : public ga::Population {
 public:
  Population(std::shared_ptr<const Model> model, const ga::PopulationSpec& spec);

  /// A whole run by itself. solve() drives the same steps through breed() and replace(), so that
  /// every back end gets islands, checkpoints and time limits; a test holds the two equal.
  using StoppingCriterion = std::function<bool(std::uint32_t generation, const ga::Statistics&)>;
  void run(const StoppingCriterion& stopping_criterion);

  [[nodiscard]] std::uint32_t slice() const override;
  void breed(std::uint32_t generation, ga::Range children) override;
  void insert(std::uint32_t first, const ga::Batch& batch) override;
  ga::Statistics replace(std::uint32_t children) override;
  [[nodiscard]] ga::Batch read(ga::Group group, ga::Range range) override;

 private:
  /// Rows are kept at two bytes a job, like everywhere else.
  struct Individual {
    std::vector<Gene> genes;
    Time start = 0;
    Cost cost = 0;
    std::uint32_t fingerprint = 0;
    bool copy = false;
  };

  void initialise(ga::Range children);
  void reproduce(std::uint32_t generation, ga::Range children);
  /// By roulette.
  [[nodiscard]] Parents select_pair(const ga::Spins& spins) const;
  void evaluate(Schedule& child);
  void store(std::uint32_t child, const Schedule& schedule);

  std::shared_ptr<const Model> model_;
  ga::PopulationSpec spec_;
  std::uint32_t n_;
  std::vector<Individual> members_;
  std::vector<Individual> children_;
  std::vector<std::uint64_t> wheel_;
  std::uint64_t evaluations_ = 0;
};

}  // namespace mega::reference
