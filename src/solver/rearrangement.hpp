#pragma once

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "model/sequences.hpp"

namespace mega {

/// A schedule that changes by one or two jobs at a time, and knows which machine each had before.
class Rearrangement {
 public:
  using Homes = std::vector<std::optional<std::uint32_t>>;  ///< By job. A new one has none.

  /// Jobs that the sequences lack go where they cost least. Once is_out_of_time(), nothing more is
  /// tried.
  Rearrangement(const GeneralProblem& problem, const Homes& homes, const Sequences& sequences,
                std::function<bool()> is_out_of_time);

  [[nodiscard]] Sequences sequences() const;
  /// As Scoring defines it.
  [[nodiscard]] Cost score() const;
  /// How many jobs are not on their own machine.
  [[nodiscard]] std::size_t moved() const;

  /// Moves or swaps jobs between machines, while each such step gains.
  void move_for_gains();
  /// Brings jobs back to their machines wherever that costs nothing.
  void undo_needless_moves();

 private:
  struct Timed {
    Sequence jobs;
    std::vector<Time> ends;
    Time miss = 0;
    Cost cost = 0;
  };

  [[nodiscard]] Timed timed(std::uint32_t machine, Sequence jobs) const;
  /// At the best of the places that are within `reach` of those for its due date and for this end.
  [[nodiscard]] Timed with(std::uint32_t machine, const Timed& before, JobIndex job, Time end,
                           std::ptrdiff_t reach) const;
  void insert(JobIndex job);
  /// Tries it alone, and in exchange for a job near the same time that `may_leave`.
  bool try_move(JobIndex job, std::uint32_t to, bool takes_ties,
                const std::function<bool(JobIndex)>& may_leave);
  bool take(std::uint32_t one, Timed of_one, std::uint32_t other, Timed of_other, bool takes_ties);
  void match_like_machines();

  const GeneralProblem& problem_;
  const Homes& homes_;
  std::function<bool()> is_out_of_time_;
  std::vector<Timed> machines_;
  std::vector<std::uint32_t> machine_of_;
};

}  // namespace mega
