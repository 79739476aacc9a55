#pragma once

#include <cstdint>
#include <vector>

#include "search/iterated/timetable.hpp"

namespace mega::search {

/// Up to this many jobs, a machine that never idles is searched whole for each job.
inline constexpr std::uint32_t kShortMachine = 100;

/// The moves of one job: to the places near its time and near its due date, on each machine.
class Neighbourhood {
 public:
  /// Makes a move of `job` that lowers the cost, if it finds one.
  bool improve(Timetable& timetable, JobIndex job);
  /// As Timetable::work().
  [[nodiscard]] std::int64_t work() const { return work_; }

  struct Candidate {
    double change;  ///< Of the cost, as estimated.
    Move move;
  };
  /// The positions [first, end) of a machine. Its size counts as a position, for insertions.
  struct Stretch {
    std::uint32_t machine;
    std::uint32_t first;
    std::uint32_t end;
  };

 private:
  void find_stretches(const Timetable& timetable, JobIndex job);

  std::vector<Stretch> stretches_;
  std::vector<Candidate> candidates_;
  std::uint32_t next_machine_ = 0;
  std::int64_t work_ = 0;
};

/// For a problem that never idles: adds the best of the moves, priced exactly, if it gains and
/// beats the last candidate.
void add_tardiness_moves(const Timetable& timetable, Place from, Neighbourhood::Stretch to,
                         std::vector<Neighbourhood::Candidate>& candidates);

/// For any other: adds the moves that may gain, by the prices of machine time.
void add_promising_moves(const Timetable& timetable, Place from, Neighbourhood::Stretch to,
                         std::vector<Neighbourhood::Candidate>& candidates);

}  // namespace mega::search
