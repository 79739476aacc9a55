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
    sums_.assign(1, {state.free, state.cost, 0, 0, 0});
    suffix_.assign(*objective_, machine, after);
    time_from(0);
  }

  MEGA_HOT void time_from(unsigned position) {
    sums_.resize(size() + 1);
    steps_.resize(size());
    ends.resize(size());
    State state = state_at(position);
    for (unsigned k = position; k < size(); ++k) {
      const Sums& here = sums_[k];
      const auto& [job, setup] = steps_[k] = step_of(state.last, jobs[k]);
      append(state, job, setup);
      state.last = jobs[k];
      ends[k] = state.free;
      sums_[k + 1] = {state.free, state.cost, here.setup_cost + setup.cost,
                      here.slope + slope_after(job, state.free - 1, objective_->miss_rate),
                      here.idle + state.free - job.p - here.free - setup.time};
    }
    const auto setup = setup_to_suffix(state, *this);
    suffix_.move_cursor(state.free + setup.time);
    tangent_ = *suffix_.cursor();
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
        walk(state, block);
      }
    }
    return bound_with_rest(state, splice);
  }

  [[nodiscard]] MEGA_HOT Cost price(const Splice<TardinessSegment>& splice, Partial& /*partial*/,
                                    Cost limit) const {
    State state = state_at(splice.cut);
    for (const Block<TardinessSegment>& block : splice.blocks) walk(state, block);
    if (bound_with_rest(state, splice) > limit) return limit + 1;
    const TardinessSegment& rest = *splice.rest;
    walk_alike(state, {&rest, splice.rest_from, rest.size()});
    const auto setup = setup_to_suffix(state, rest);
    return state.cost + setup.cost + rest.suffix_.at(state.free + setup.time);
  }

 private:
  /// A block this short is as quickly timed as bounded.
  static constexpr unsigned kLongestWalked = 2;

  using Job = typename Objective<Steps>::Job;
  using Setup = timing::PackedSetup<Time>;

  struct State {
    Time free;
    Cost cost;
    JobIndex last;
  };
  struct Step {
    Job job;
    Setup setup;  ///< Before it.
  };
  /// Of the jobs before a position.
  struct Sums {
    Time free;
    Cost cost;
    Cost setup_cost;  ///< Within the segment, as are the next two.
    Rate slope;
    Time idle;
  };

  [[nodiscard]] State state_at(unsigned position) const {
    return {sums_[position].free, sums_[position].cost, previous(position)};
  }
  [[nodiscard]] Step step_of(JobIndex last, JobIndex job) const {
    return {objective_->job(machine, job), objective_->steps.setup(machine, last, job)};
  }
  [[nodiscard]] Setup setup_to_suffix(const State& state, const Segment& rest) const {
    return rest.after.empty() ? Setup{}
                              : objective_->steps.setup(machine, state.last, rest.after.front());
  }

  void append(State& state, const Job& job, Setup setup) const {
    state.free = std::max(state.free + setup.time, job.release) + job.p;
    state.cost += setup.cost + job.beta * std::max<Time>(state.free - job.due, 0) +
                  miss_cost(job, state.free, objective_->miss_rate);
  }
  void append(State& state, JobIndex index) const {
    const Step step = step_of(std::exchange(state.last, index), index);
    append(state, step.job, step.setup);
  }

  void walk(State& state, const Block<TardinessSegment>& block) const {
    if (block.segment == this) return walk_alike(state, block);
    for (const JobIndex job : block.jobs()) append(state, job);
  }
  /// For a block of this machine or one like it, whose steps have been looked up.
  void walk_alike(State& state, const Block<TardinessSegment>& block) const {
    if (block.size() == 0) return;
    const std::span<const Step> steps =
        std::span(block.segment->steps_).subspan(block.first, block.size());
    append(state, steps[0].job, objective_->steps.setup(machine, state.last, block.jobs().front()));
    for (const Step& step : steps.subspan(1)) append(state, step.job, step.setup);
    state.last = block.jobs().back();
  }

  /// Appends such a block with a time and a cost that are at most the true ones.
  void shift(State& state, const Block<TardinessSegment>& block) const {
    const TardinessSegment& owner = *block.segment;
    const Sums& first = owner.sums_[block.first];
    const Sums& second = owner.sums_[block.first + 1];
    const Sums& end = owner.sums_[block.end];
    const auto setup = objective_->steps.setup(machine, state.last, owner.jobs[block.first]);
    Time by = state.free + setup.time + owner.steps_[block.first].job.p - second.free;
    // Idle time within the block takes up a delay.
    by -= std::clamp<Time>(by, 0, end.idle - second.idle);
    const Cost of_jobs = end.cost - first.cost - (end.setup_cost - first.setup_cost);
    state = {end.free + by,
             state.cost + setup.cost + end.setup_cost - second.setup_cost +
                 std::max<Cost>(of_jobs + by * (end.slope - first.slope), 0),
             owner.jobs[block.end - 1]};
  }

  [[nodiscard]] Cost bound_with_rest(State state, const Splice<TardinessSegment>& splice) const {
    const TardinessSegment& rest = *splice.rest;
    if (splice.rest_from < rest.size()) shift(state, {&rest, splice.rest_from, rest.size()});
    const auto setup = setup_to_suffix(state, rest);
    return state.cost + setup.cost + rest.tangent_.at(state.free + setup.time);
  }

  const Objective<Steps>* objective_;
  std::vector<Sums> sums_;
  std::vector<Step> steps_;
  SuffixCost suffix_;
  Piece<Time> tangent_{};  ///< The suffix's piece in the present timing.
};

}  // namespace mega::search
