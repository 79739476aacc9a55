#pragma once

#include "exact/general/proofs/context.hpp"
#include "search/iterated/parallel_search.hpp"

namespace mega::exact::general {

/// For identical machines, with the iterated search. It starts from a dispatching rule.
class IdenticalContext final : public Context {
 public:
  struct Listener {
    std::function<void(const search::Timetable&)> on_schedule;
    std::function<void(Cost)> on_bound;
  };

  IdenticalContext(const ReducedProblem& reduced, std::uint64_t seed, Workers& threads,
                   const Limits& stops, Listener listener);

  [[nodiscard]] const search::Timetable& best() const { return best_; }
  [[nodiscard]] Cost upper() const override { return best_.cost(); }

  [[nodiscard]] Sequences sequences_of(std::span<const Visits> schedule) const override;
  /// Also takes the parts of them that are cheaper.
  void offer(const Sequences& sequences) override;
  void improve(std::int64_t work) override;
  void repair(const Sequences& sequences, std::int64_t work) override;
  void search_near(const Ascent& ascent, std::int64_t work) override;
  [[nodiscard]] std::optional<Sequences> cheaper_near(const Ascent& ascent,
                                                      std::int64_t work) const override;

  const ReducedProblem& problem;

 private:
  [[nodiscard]] Sequences rounded(const Ascent& ascent) const;

  std::function<void(const search::Timetable&)> on_schedule_;
  search::Timetable best_;
  search::ParallelSearch local_search_;
};

}  // namespace mega::exact::general
