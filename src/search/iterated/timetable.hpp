#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "search/iterated/reduced_problem.hpp"
#include "timing/breakpoints.hpp"

namespace mega::search {

struct Place {
  std::uint32_t machine = 0;
  std::uint32_t position = 0;
};

struct Move {
  enum Kind : std::uint8_t {
    kInsert,  ///< The job at `from` goes before the one at `to`, or to that machine's end.
    kSwap,    ///< The two jobs change places.
    kTails,   ///< Two machines exchange their jobs from these places on.
  };
  Kind kind = kInsert;
  Place from;
  Place to;
};

/// One machine's jobs, their times, and what moves are priced with.
struct TimedMachine {
  /// A job whose slope may change when it is shifted by one job's length.
  struct NearDue {
    Time lateness;
    Rate beta;
  };

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(jobs.size()); }
  [[nodiscard]] Cost cost() const { return cost_before.back(); }
  [[nodiscard]] Cost cost_at(std::uint32_t k) const { return cost_before[k + 1] - cost_before[k]; }
  /// When the job before position `k` ends.
  [[nodiscard]] Time free_at(std::uint32_t k) const { return k == 0 ? 0 : ends[k - 1]; }
  /// The first position whose job ends at `time` or later.
  [[nodiscard]] std::uint32_t position_at(Time time) const;

  Sequence jobs;
  std::vector<Time> ends;
  // These have an entry for each position, and one for the end.
  std::vector<Cost> cost_before;
  /// The dual price of the timing's constraint before that position: what a unit of machine time
  /// there is worth.
  std::vector<Rate> prices;
  std::vector<std::uint32_t> near_due_before;  ///< Indices into `near_due`.
  std::vector<NearDue> near_due;               ///< Kept only if the problem never idles.
};

/// A feasible schedule that moves change and that can be rolled back. A move retimes only the jobs
/// around it, so on long machines the cost may be above that of the best timing.
class Timetable {
 public:
  /// With the best timing. The sequences need not hold every job.
  Timetable(const ReducedProblem& problem, const Sequences& sequences);

  [[nodiscard]] const ReducedProblem& problem() const { return *problem_; }
  [[nodiscard]] const std::vector<TimedMachine>& machines() const { return machines_; }
  [[nodiscard]] Place place_of(JobIndex job) const { return places_[job]; }
  [[nodiscard]] Time end_of(JobIndex job) const {
    return machines_[places_[job].machine].ends[places_[job].position];
  }
  [[nodiscard]] Cost cost() const { return cost_; }
  [[nodiscard]] Sequences sequences() const;
  /// Roughly the nanoseconds spent so far. Unlike a clock, it is the same on every run.
  [[nodiscard]] std::int64_t work() const { return work_; }

  /// Makes the move if it is feasible and changes the cost by less than `limit`.
  bool try_move(const Move& move, Cost limit);
  /// The jobs whose surroundings the last move changed.
  [[nodiscard]] std::span<const JobIndex> affected() const { return affected_; }

  void commit();
  /// Returns to the last commit.
  void roll_back();

 private:
  /// `jobs` replace the positions [from, to) of a machine.
  struct Edit {
    std::uint32_t machine = 0;
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    Sequence jobs;
    std::vector<Time> ends;
  };

  void start_edit(Edit& edit, std::uint32_t machine, std::uint32_t from, std::uint32_t to,
                  Time growth) const;
  [[nodiscard]] std::span<Edit> edits_of(const Move& move);
  /// Returns the cost of the edit's jobs, or kCostLimit if they do not fit between their
  /// neighbours.
  Cost time(Edit& edit);
  void apply(const Edit& edit);
  void price(TimedMachine& machine);
  void index(std::uint32_t machine, std::uint32_t from, std::uint32_t to);

  const ReducedProblem* problem_;
  std::vector<TimedMachine> machines_;
  std::vector<Place> places_;
  Cost cost_ = 0;
  std::int64_t work_ = 0;
  std::vector<JobIndex> affected_;

  std::vector<TimedMachine> committed_;  ///< Valid for the machines in `changed_`.
  std::vector<std::uint32_t> changed_;
  Cost committed_cost_ = 0;

  std::array<Edit, 2> edits_;
  std::vector<timing::Breakpoint<Time>> points_;
};

}  // namespace mega::search
