#pragma once

#include <optional>
#include <random>
#include <vector>

#include "search/iterated/timetable.hpp"

namespace mega::search {

/// In weighted tardiness, a few jobs of low β/p are put off far beyond their dates so that the rest
/// are on time. On a long machine, random moves hardly ever change that choice. These moves do.
class MarginalJobs {
 public:
  struct Proposal {
    Move move;
    Sequence affected;  ///< The jobs that may answer the move, beyond its neighbours.
  };

  /// A move that makes a marginal job tardy, or on time, or tardy at another place. It may fail.
  std::optional<Proposal> propose(const Timetable& timetable, std::mt19937_64& random);

 private:
  void choose(const Timetable& timetable);
  [[nodiscard]] std::optional<std::uint32_t> beside_a_like_job(const Timetable& timetable,
                                                               JobIndex job,
                                                               std::mt19937_64& random) const;

  /// Among jobs of about one due date: the tardy ones of highest β/p, and the others of lowest.
  Sequence jobs_;
  unsigned proposals_ = 0;
};

}  // namespace mega::search
