#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "backends/batch_engine.hpp"
#include "backends/cpu/scalar_passes.hpp"

namespace mega::cpu {

/// Evaluation by the paper's rules for rows so short that setting up vectors would take longer than
/// the work. A side's set of jobs is one word, with a bit for each rank. A few bits at a time index
/// a table that holds those jobs in order and their cost, and nothing branches on the data.
class SmallEvaluator {
 public:
  static constexpr std::size_t kMostJobs = 32;

  /// Whether the problem has few enough jobs, and small enough numbers.
  static bool suits(const Tables& tables, const EvaluationRules& rules);
  explicit SmallEvaluator(const Tables& tables);

  /// `result` may be `row`, and needs room for 8 jobs more.
  Score evaluate(const Gene* row, Gene* result) const { return (this->*one_)(row, result); }
  /// Stops at the first row that is no permutation, and returns it.
  [[nodiscard]] std::optional<std::size_t> evaluate(const BatchView& batch) const {
    return (this->*all_)(batch);
  }

 private:
  /// The chosen jobs among some consecutive ranks of one order, with the sums of ChunkTable.
  struct alignas(32) Subset {
    std::array<Gene, 8> jobs;
    std::uint32_t count;
    std::uint32_t cost;
    std::uint32_t outer;
    std::uint32_t inner;
  };

  /// One more than the jobs, with zeros for "no job".
  template <class T>
  using ByJob = std::array<T, kMostJobs + 1>;

  /// What is known of a row between the three steps of its evaluation.
  struct Partial {
    std::uint32_t early_set;
    std::uint32_t tardy_set;
    std::uint32_t early;
    std::uint32_t straddler;  ///< kMostJobs if there is none.
    Time early_time;
    Time gap;      ///< From the last early job to the due date.
    Rate surplus;  ///< Algorithm 1's A − B.
    Cost cost;
  };

  template <std::size_t kJobs>
  void split(const Gene* row, Partial& partial) const;
  template <std::size_t kJobs>
  void sort_into_v(Partial& partial, Gene* result) const;
  [[nodiscard]] Score walk_back(const Partial& partial, const Gene* result) const;
  template <std::size_t kJobs>
  Score evaluate_row(const Gene* row, Gene* result) const;
  template <std::size_t kJobs>
  [[nodiscard]] std::optional<std::size_t> evaluate_batch(const BatchView& batch) const;
  void add_subsets(const Tables& tables, bool early);

  Time due_;
  Rate total_beta_;
  std::uint64_t origin_;  ///< Of the packed sums, as in VectorEngine::split_by_groups().
  ByJob<std::uint64_t> steps_{};
  ByJob<std::uint64_t>
      rank_bits_{};              ///< Its early rank in the low half, its tardy one in the high.
  std::vector<Subset> subsets_;  ///< [side][block of ranks][their bits]
  // The loops are unrolled for each number of jobs.
  Score (SmallEvaluator::*one_)(const Gene*, Gene*) const = nullptr;
  std::optional<std::size_t> (SmallEvaluator::*all_)(const BatchView&) const = nullptr;
};

}  // namespace mega::cpu
