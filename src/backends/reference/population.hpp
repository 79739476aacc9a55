#pragma once

#include <vector>

#include "ga/population.hpp"
#include "mega/schedule.hpp"

namespace mega::reference {

/// `keep` with the middle [cut.first, cut.last] of `donor`, repaired into a permutation.
std::vector<JobIndex> cross(const std::vector<JobIndex>& keep, const std::vector<JobIndex>& donor,
                            ga::CutPoints cut);

/// The definition of a generation.
class Population final : public ga::Population {
 public:
  Population(const Problem& problem, const ga::PopulationSpec& spec);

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

  [[nodiscard]] Schedule draw_parent(std::uint64_t word) const;
  Schedule random_child(const ga::Draws& draws, std::uint32_t child);
  Schedule bred_child(const ga::Draws& draws, std::uint32_t child);
  void evaluate_counted(Schedule& schedule);
  void store(std::uint32_t child, const Schedule& schedule);

  const Problem& problem_;
  ga::PopulationSpec spec_;
  std::uint32_t n_;
  std::vector<Individual> members_;
  std::vector<Individual> children_;
  std::vector<std::uint64_t> wheel_;
  std::uint64_t evaluations_ = 0;
};

}  // namespace mega::reference
