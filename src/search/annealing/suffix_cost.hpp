#pragma once

#include <span>
#include <vector>

#include "search/annealing/objective.hpp"

namespace mega::search {

/// The pieces of the cost of a machine's last jobs, and the one that was last needed.
class SuffixCost {
 public:
  template <class Steps>
  void assign(const Objective<Steps>& objective, unsigned machine, std::span<const JobIndex> jobs) {
    heap_.resize(std::max(heap_.size(), most_pieces(jobs.size())));
    pieces_.resize(std::max(pieces_.size(), most_pieces(jobs.size())));
    find_pieces(
        static_cast<unsigned>(jobs.size()),
        [&](unsigned i) { return objective.job(machine, jobs[i]); },
        [&](unsigned i) { return objective.steps.setup(machine, jobs[i], jobs[i + 1]); },
        objective.miss_rate, heap_.data(), pieces_.data());
    cursor_ = 0;
  }

  [[nodiscard]] const Piece<Time>* cursor() const { return &pieces_[cursor_]; }
  void move_cursor(Time start) { cursor_ = cursor()->before(start) - pieces_.data(); }
  [[nodiscard]] Cost at(Time start) const { return cursor()->before(start)->at(start); }

 private:
  std::vector<timing::Breakpoint<Time>> heap_;
  std::vector<Piece<Time>> pieces_;
  std::ptrdiff_t cursor_ = 0;
};

}  // namespace mega::search
