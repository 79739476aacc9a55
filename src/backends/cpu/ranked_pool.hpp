#pragma once

#include <hwy/contrib/sort/vqsort.h>

#include <cstdint>
#include <span>
#include <vector>

#include "backends/cpu/worker_pool.hpp"
#include "ga/population.hpp"
#include "ga/ranking.hpp"
#include "system/pages.hpp"

namespace mega::cpu {

/// The ranking of a population: who is a member, which rows are free, and the roulette wheel.
class Ladder {
 public:
  static constexpr std::size_t kBytesEach =
      4 * sizeof(ga::Member) + sizeof(std::uint32_t) + sizeof(std::uint64_t);

  Ladder(std::uint32_t size, Duplicates duplicates, double h, unsigned threads);

  [[nodiscard]] const ga::Member& member(std::uint32_t rank) const { return members_[rank]; }
  [[nodiscard]] const ga::Member& spin(std::uint64_t word) const {
    return members_[ga::spin(wheel_.data(), size_, word)];
  }
  /// Starts fetching what spin(word) reads.
  void expect_spin(std::uint64_t word) const {
    const std::uint64_t near = ga::multiply_high(word, size_);
    __builtin_prefetch(&wheel_[near]);
    __builtin_prefetch(&members_[near]);
  }
  [[nodiscard]] ga::Member& child(std::uint32_t number) { return children_[number]; }
  [[nodiscard]] std::uint32_t child_slot(std::uint32_t number) const { return spare_[number]; }

  /// A child that costs more than this cannot survive the next replacement.
  [[nodiscard]] Cost admission_cost() const { return admission_cost_; }

  ga::Statistics replace(std::uint32_t children, Crew& crew);

 private:
  /// A stretch of the ranking that one thread handles. Copies never span two.
  struct Band {
    ga::Range members;
    ga::Range merged;
    std::uint32_t distinct = 0;
    std::uint32_t preferred_before = 0;
    ga::Range survivors;
    std::uint32_t distinct_survivors = 0;
    ga::CostSum sum{};
    std::uint64_t fitness_before = 0;
    hwy::Sorter sorter;
  };

  void cut_bands();
  void merge(Band& band, std::uint32_t children);
  void select(Band& band, const ga::Quota& quota, std::uint32_t candidates);
  void build_wheel(const ga::CostSum& sum, Crew& crew);

  std::uint32_t size_;
  std::uint32_t held_ = 0;
  bool keep_copies_;
  double h_;
  Cost admission_cost_ = kCostLimit;
  Pages<ga::Member> members_;
  Pages<ga::Member> children_;
  Pages<ga::Member> merged_;
  Pages<std::uint32_t> spare_;
  Pages<std::uint64_t> wheel_;
  std::vector<Band> bands_;
};

}  // namespace mega::cpu
