#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "search/annealing/segment.hpp"
#include "search/annealing/suffix_cost.hpp"

namespace mega::search {

/// Prices moves where no job pays for being early, so that each starts as soon as it can. A block
/// that stays on its machine is only shifted, and the slopes of its jobs' costs bound that in O(1).
template <class Steps>
class TardinessSegment : public Segment {
 public:
  struct Partial {};

  explicit TardinessSegment(const Objective<Steps>& objective) : objective_(&objective) {}

  void time_all() {
    State state{objective_->steps.available_from(machine), 0, timing::kNoPrevious};
    for (const JobIndex job : before) append(state, job);
    sums_.assign(1, {state.free, state.cost, 0, 0, 0, 0});
    suffix_.assign(*objective_, machine, after);
    time_from(0);
  }

  MEGA_HOT void time_from(unsigned position) {
    sums_.resize(size() + 1);
    ends.resize(size());
    State state = state_at(position);
    for (unsigned k = position; k < size(); ++k) {
      Sums& here = sums_[k];
      const auto job = objective_->job(machine, jobs[k]);
      const auto setup = objective_->steps.setup(machine, state.last, jobs[k]);
      append(state, jobs[k]);
      ends[k] = state.free;
      here.start = state.free - job.p;
      here.setup_cost = setup.cost;
      sums_[k + 1] = {state.free,
                      state.cost,
                      here.slope + objective_->slope_after(job, state.free - 1),
                      here.idle + here.start - here.free - setup.time,
                      0,
                      0};
    }
    const auto setup = setup_to_suffix(state, *this);
    suffix_.move_cursor(state.free + setup.time);
    tangent_ = *suffix_.piece_before(state.free + setup.time);
    cost = state.cost + setup.cost + tangent_.at(state.free + setup.time);
  }

  void swap_suffix(TardinessSegment& other) {
    std::swap(after, other.after);
    std::swap(suffix_, other.suffix_);
  }

  [[nodiscard]] MEGA_HOT Cost bound(const Splice<TardinessSegment>& splice,
                                    Partial& /*partial*/) const {
    State state = state_at(splice.cut);
    for (const Block<TardinessSegment>& block : splice.blocks) {
      if (block.segment == this && block.size() > kLongestWalked) {
        shift(state, block);
      } else {
        for (const JobIndex job : block.jobs()) append(state, job);
      }
    }
    const TardinessSegment& rest = *splice.rest;
    if (splice.rest_from < rest.size()) shift(state, {&rest, splice.rest_from, rest.size()});
    const auto setup = setup_to_suffix(state, rest);
    return state.cost + setup.cost + rest.tangent_.at(state.free + setup.time);
  }

  [[nodiscard]] MEGA_HOT Cost price(const Splice<TardinessSegment>& splice, Partial& /*partial*/,
                                    Cost /*limit*/) const {
    State state = state_at(splice.cut);
    for (const Block<TardinessSegment>& block : splice.blocks) {
      for (const JobIndex job : block.jobs()) append(state, job);
    }
    const TardinessSegment& rest = *splice.rest;
    for (unsigned k = splice.rest_from; k < rest.size(); ++k) append(state, rest.jobs[k]);
    const auto setup = setup_to_suffix(state, rest);
    return state.cost + setup.cost + rest.suffix_.at(state.free + setup.time);
  }

 private:
  /// A block this short is as quickly timed as bounded.
  static constexpr unsigned kLongestWalked = 2;

  struct State {
    Time free;
    Cost cost;
    JobIndex last;
  };
  /// Of the jobs before a position, and then of the job at it.
  struct Sums {
    Time free;
    Cost cost;
    Rate slope;
    Time idle;
    Time start;
    Cost setup_cost;
  };

  [[nodiscard]] State state_at(unsigned position) const {
    return {sums_[position].free, sums_[position].cost, previous(position)};
  }

  [[nodiscard]] auto setup_to_suffix(const State& state, const Segment& rest) const {
    using Setup = decltype(objective_->steps.setup(0, 0, 0));
    return rest.after.empty() ? Setup{}
                              : objective_->steps.setup(machine, state.last, rest.after.front());
  }

  void append(State& state, JobIndex index) const {
    const auto job = objective_->job(machine, index);
    const auto setup = objective_->steps.setup(machine, std::exchange(state.last, index), index);
    state.free = std::max(state.free + setup.time, job.release) + job.p;
    state.cost += setup.cost + job.beta * std::max<Time>(state.free - job.due, 0) +
                  objective_->miss_cost(job, state.free);
  }

  /// Appends a block with a time and a cost that are at most the true ones.
  void shift(State& state, const Block<TardinessSegment>& block) const {
    const TardinessSegment& owner = *block.segment;
    const Sums& first = owner.sums_[block.first];
    const Sums& end = owner.sums_[block.end];
    const auto setup = objective_->steps.setup(machine, state.last, owner.jobs[block.first]);
    Time by = state.free + setup.time - first.start;
    // Idle time within the block takes up a delay.
    by -= std::clamp<Time>(by, 0, end.idle - owner.sums_[block.first + 1].idle);
    state = {end.free + by,
             state.cost + setup.cost + end.cost - first.cost - first.setup_cost +
                 by * (end.slope - first.slope),
             owner.jobs[block.end - 1]};
  }

  const Objective<Steps>* objective_;
  std::vector<Sums> sums_;
  SuffixCost suffix_;
  SuffixCost::Piece tangent_{};  ///< The suffix's piece in the present timing.
};

}  // namespace mega::search
