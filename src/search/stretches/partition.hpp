#pragma once

#include <span>
#include <vector>

#include "mega/general_problem.hpp"
#include "search/annealing/dice.hpp"

namespace mega::search {

/// The jobs that one worker may move: those of one group of machines that end within one stretch of
/// time.
struct Region {
  std::size_t group;
  Time from;
  Time until;
};

/// A schedule cut into regions. Each job is in exactly one.
struct Partition {
  std::vector<std::vector<unsigned>> groups;  ///< The machines of each.
  std::vector<Region> regions;                ///< By group, and then by time.
};

/// Draws a new partition for each round, so that no border stays in the way of a move for long.
///
/// Workers in different groups never disturb each other, but have fewer machines to offer a job.
/// Workers in different stretches have all of a group's machines, but compete for their slack. So a
/// large schedule is cut both ways.
class Partitioner {
 public:
  /// `ends` are the jobs' ends in a recent timing. They only serve to give the stretches about
  /// equal numbers of jobs.
  Partitioner(const GeneralProblem& problem, std::vector<Time> ends, unsigned workers);

  /// How many regions each partition has. That is one for each worker, if there are enough jobs.
  [[nodiscard]] unsigned regions() const { return regions_; }
  [[nodiscard]] Partition draw(Dice dice) const;

 private:
  [[nodiscard]] unsigned draw_group_count(Dice dice) const;
  void add_stretches(unsigned count, Dice dice, Partition& partition) const;

  std::vector<Time> sorted_ends_;
  unsigned machines_;
  unsigned regions_;
  double usual_groups_;
};

}  // namespace mega::search
