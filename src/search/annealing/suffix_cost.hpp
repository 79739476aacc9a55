#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

#include "search/annealing/objective.hpp"

namespace mega::search {

/// The least cost of a machine's last jobs, if the first of them may start no sooner than some
/// time. That is a convex, rising function of the time, and it leaves out that first job's set-up.
class SuffixCost {
 public:
  /// The function is linear from `from` to the next piece.
  struct Piece {
    [[nodiscard]] Cost at(Time start) const { return cost + slope * (start - from); }

    Time from;
    Cost cost;
    Rate slope;
  };

  /// The mirror image of timing::append_job(), from the last job back.
  template <class Steps>
  void assign(const Objective<Steps>& objective, unsigned machine, std::span<const JobIndex> jobs) {
    Cost least = 0;
    Time work = 0;  // From the job's start to the machine's end, with no idle time.
    heap_.clear();
    for (std::size_t i = jobs.size(); i-- > 0;) {
      const auto job = objective.job(machine, jobs[i]);
      if (i + 1 < jobs.size()) {
        const auto setup = objective.steps.setup(machine, jobs[i], jobs[i + 1]);
        work += setup.time;
        least += setup.cost;
      }
      push(job.due + work, job.beta);
      if (Steps::kIsPlant) push(job.latest_end + work, objective.miss_rate);
      least += raise(job.due_from + work, job.alpha);
      work += job.p;
      least += raise(job.release + work, kCostLimit);
    }
    std::ranges::sort(heap_);
    pieces_.assign(1, {-1, least, 0});
    for (const auto& [time, weight] : heap_) {
      const Piece& last = pieces_.back();
      if (time - work == last.from) {
        pieces_.back().slope += weight;
      } else {
        pieces_.push_back({time - work, last.at(time - work), last.slope + weight});
      }
    }
    pieces_.push_back({kCostLimit, 0, 0});
    cursor_ = 0;
  }

  /// The last piece that begins before `start`, which is 0 or more. It walks from the cursor, so
  /// its time depends on how far a move shifts the jobs, and not on how many there are.
  [[nodiscard]] const Piece* piece_before(Time start) const {
    const Piece* piece = &pieces_[cursor_];
    while (piece->from >= start) --piece;
    while (piece[1].from < start) ++piece;
    return piece;
  }
  [[nodiscard]] Cost at(Time start) const { return piece_before(start)->at(start); }
  void move_cursor(Time start) { cursor_ = piece_before(start) - pieces_.data(); }

 private:
  void push(Time time, Rate weight) {
    if (weight == 0) return;
    heap_.emplace_back(time, weight);
    std::ranges::push_heap(heap_, std::greater());
  }

  /// Moves up to `most` of the weight below `time` up to it, and returns what that costs.
  Cost raise(Time time, Rate most) {
    Cost cost = 0;
    Rate moved = 0;
    while (moved < most && !heap_.empty() && heap_.front().first < time) {
      auto& [lowest, weight] = heap_.front();
      const Rate part = std::min(weight, most - moved);
      cost += part * (time - lowest);
      moved += part;
      weight -= part;
      if (weight > 0) break;
      std::ranges::pop_heap(heap_, std::greater());
      heap_.pop_back();
    }
    push(time, moved);
    return cost;
  }

  std::vector<std::pair<Time, Rate>> heap_;  ///< Breakpoints, as ends of the machine.
  std::vector<Piece> pieces_;
  std::ptrdiff_t cursor_ = 0;
};

}  // namespace mega::search
