#pragma once

#include <hwy/contrib/sort/vqsort.h>

#include <cstdint>
#include <span>
#include <vector>

#include "ga/population.hpp"
#include "ga/ranking.hpp"
#include "system/pages.hpp"
#include "system/thread_pool.hpp"

namespace mega::cpu {

/// The bookkeeping of a population whose rows never move: the members in rank order, the row that
/// each child is written to, and the roulette wheel.
class RankedPool {
 public:
  static constexpr std::size_t kBytesEach =
      4 * sizeof(ga::Member) + sizeof(std::uint32_t) + sizeof(std::uint64_t);

  RankedPool(std::uint32_t size, Duplicates duplicates, double h, unsigned threads);

  [[nodiscard]] const ga::Member& member(std::uint32_t rank) const { return members_[rank]; }
  [[nodiscard]] const ga::Member& spin(std::uint64_t word) const {
    return members_[ga::spin(wheel_.data(), size_, word)];
  }
  /// Starts fetching what spin(word) reads.
  void prefetch_spin(std::uint64_t word) const {
    const std::uint64_t near = multiply_high(word, size_);
    __builtin_prefetch(&wheel_[near]);
    __builtin_prefetch(&members_[near]);
  }
  [[nodiscard]] ga::Member& child(std::uint32_t number) { return children_[number]; }
  [[nodiscard]] std::uint32_t child_slot(std::uint32_t number) const { return spare_[number]; }

  /// A child that costs more than this cannot survive the next replacement.
  [[nodiscard]] Cost admission_cost() const { return admission_cost_; }

  ga::Statistics replace(std::uint32_t children, ThreadPool& workers);

 private:
  /// A contiguous part of the ranking that one thread merges and selects from. Equal individuals
  /// are always in the same segment, so copies are found without looking across a boundary.
  struct Segment {
    ga::Range members;  ///< In `members_`, before the replacement.
    ga::Range merged;   ///< Those and the children that rank among them, in `merged_`.
    std::uint32_t distinct = 0;
    std::uint32_t preferred_before = 0;  ///< In earlier segments; see ga::Quota.
    ga::Range survivors;                 ///< In `members_`, after the replacement.
    std::uint32_t distinct_survivors = 0;
    ga::CostSum sum{};
    std::uint64_t fitness_before = 0;
    hwy::Sorter sorter;
  };

  void cut_segments();
  void merge(Segment& segment, std::uint32_t children);
  void select(Segment& segment, const ga::Quota& quota, std::uint32_t candidates);
  void build_wheel(const ga::CostSum& sum, ThreadPool& workers);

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
  std::vector<Segment> segments_;
};

}  // namespace mega::cpu
