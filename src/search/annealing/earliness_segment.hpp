#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "search/annealing/segment.hpp"
#include "search/annealing/suffix_cost.hpp"
#include "timing/breakpoints.hpp"

namespace mega::search {

/// Prices moves where a machine may gain by standing idle.
///
/// It keeps the forward pass's state at each position, so a move is timed only from its cut on.
/// After the move's blocks, the two slopes of the remaining jobs' cost give a lower bound, which
/// rejects most moves. The others go on to the segment's end, and meet the suffix's cost function
/// there.
template <class Steps>
class EarlinessSegment : public Segment {
  using Point = timing::Breakpoint<Time>;

  /// Breakpoints are linked in falling order, and never change. So all states share their deep
  /// ones.
  struct Node {
    Point point;
    std::size_t below;
  };

 public:
  /// The forward pass after some jobs.
  struct Partial : Pass<Time> {
    Node top;
    std::size_t nodes;  ///< In use.
    Time least_idle;    ///< The least that any of these jobs wants, which the prefix then gets.
    JobIndex last;
  };

  explicit EarlinessSegment(const Objective<Steps>& objective) : objective_(&objective) {}

  void time_all() {
    time_prefix();
    suffix_.assign(*objective_, machine, after);
    link_prefix(prefix_points_.size());
    time_from(0);
    // With one early date for many jobs, most of the prefix's breakpoints lie far above its idle
    // time.
    const auto pulling = std::ranges::count_if(
        prefix_points_, [&](const Point& point) { return point.idle > prefix_idle_; });
    if (pulling <= 2 * kKeptPoints) return;
    link_prefix(prefix_points_.size() - pulling + kKeptPoints);
    time_from(0);
  }

  MEGA_HOT void time_from(unsigned position) {
    states_.resize(size() + 1);
    tangents_.resize(size());
    ends.resize(size());
    Partial state = states_[position];
    for (unsigned k = position; k < size(); ++k) {
      append(state, jobs[k]);
      states_[k + 1] = state;
    }
    const Junction<Time> junction = join(state, *this);
    prefix_idle_ = std::min(state.least_idle, junction.idle);
    if (prefix_idle_ > exact_until_) {
      link_prefix(prefix_points_.size());
      return time_from(0);
    }
    cost = junction.cost;
    time_backwards(junction);
  }

  void swap_suffix(EarlinessSegment& other) {
    std::swap(after, other.after);
    std::swap(suffix_, other.suffix_);
  }

  [[nodiscard]] MEGA_HOT Cost bound(const Splice<EarlinessSegment>& splice, Partial& partial) {
    Partial state = states_[splice.cut];
    state.nodes = states_.back().nodes;
    for (const Block<EarlinessSegment>& block : splice.blocks) {
      for (const JobIndex job : block.jobs()) append(state, job);
    }
    partial = state;
    const EarlinessSegment& rest = *splice.rest;
    return splice.rest_from < rest.size() ? bound_with(state, rest, splice.rest_from)
                                          : join(partial, rest).cost;
  }

  [[nodiscard]] MEGA_HOT Cost price(const Splice<EarlinessSegment>& splice, Partial& partial,
                                    Cost limit) {
    const EarlinessSegment& rest = *splice.rest;
    Partial state = partial;
    for (unsigned k = splice.rest_from; k < rest.size();) {
      append(state, rest.jobs[k++]);
      const bool looks = (k - splice.rest_from) % 2 == 0 && k < rest.size();
      if (looks && bound_with(state, rest, k) > limit) return limit + 1;
    }
    partial = state;
    const Junction<Time> junction = join(partial, rest);
    if (junction.cost > limit || std::min(state.least_idle, junction.idle) <= exact_until_)
      return junction.cost;
    link_prefix(prefix_points_.size());
    time_from(0);
    static_cast<void>(bound(splice, partial));
    return price(splice, partial, limit);
  }

 private:
  /// Of the prefix's breakpoints above its idle time, this many stay apart.
  static constexpr std::ptrdiff_t kKeptPoints = 8;

  /// A state's queue, for reading it from the top.
  struct Reader {
    [[nodiscard]] const Point& top() const { return node.point; }
    void pop() { node = nodes[node.below]; }

    Node node;
    const Node* nodes;
  };

  /// The queue of timing::append_job() on a state's nodes. It copies those that a new one goes
  /// below.
  struct Queue {
    [[nodiscard]] Point& top() const { return state.top.point; }
    void pop() const { state.top = nodes[state.top.below]; }
    void push(Point point) const {
      Node* above = &state.top;
      if (point.idle >= above->point.idle) {
        nodes[state.nodes] = *above;
        *above = {point, state.nodes++};
        return;
      }
      while (nodes[above->below].point.idle > point.idle) {
        nodes[state.nodes] = nodes[above->below];
        above->below = state.nodes;
        above = &nodes[state.nodes++];
      }
      nodes[state.nodes] = {point, above->below};
      above->below = state.nodes++;
    }

    Partial& state;
    Node* nodes;
  };

  template <class AnyQueue>
  void append_to(AnyQueue& queue, Partial& state, JobIndex index) const {
    const auto setup = objective_->steps.setup(machine, std::exchange(state.last, index), index);
    const Time idle = advance<AnyQueue, Time>(queue, state, objective_->job(machine, index), setup,
                                              objective_->miss_rate);
    state.least_idle = std::min(state.least_idle, idle);
  }

  void append(Partial& state, JobIndex index) {
    // Each of a job's three breakpoints may copy the list, which is no longer than the nodes in
    // use.
    if (4 * state.nodes + 8 > node_room_) make_room(16 * state.nodes + 64);
    Queue queue{state, nodes_.data()};
    append_to(queue, state, index);
  }

  [[gnu::noinline]] void make_room(std::size_t nodes) { nodes_.resize(node_room_ = nodes); }

  void time_prefix() {
    prefix_ = {{0, objective_->steps.available_from(machine), 0}, {}, 0, 0, timing::kNoPrevious};
    heap_.resize(most_pieces(before.size()));
    prefix_points_.clear();
    timing::with_queue(static_cast<unsigned>(before.size()), heap_.data(), {-1, 0},
                       [&](auto& queue) {
                         for (const JobIndex job : before) append_to(queue, prefix_, job);
                         for (; queue.top().idle > prefix_.floor; queue.pop())
                           prefix_points_.push_back(queue.top());
                       });
    std::ranges::reverse(prefix_points_);
  }

  /// Makes the state at position 0. The prefix's breakpoints from number `apart` on become one,
  /// which is exact for idle times up to the lowest of them, and too cheap above.
  [[gnu::noinline]] void link_prefix(std::size_t apart) {
    make_room(std::max(node_room_, apart + 2));
    Partial state = prefix_;
    state.top = {{-1, 0}, 0};
    state.least_idle = prefix_points_.empty() ? state.floor : prefix_points_.back().idle;
    const Queue queue{state, nodes_.data()};
    for (std::size_t i = 0; i < apart; ++i) queue.push(prefix_points_[i]);
    exact_until_ = kCostLimit;
    if (apart < prefix_points_.size()) {
      Point merged{state.least_idle, 0};
      for (const Point& point : std::span(prefix_points_).subspan(apart)) {
        merged.weight += point.weight;
        state.cost -= point.weight * (merged.idle - point.idle);
      }
      queue.push(merged);
      exact_until_ = prefix_points_[apart].idle - 1;
    }
    states_.assign(1, state);
  }

  [[nodiscard]] Cost bound_with(const Partial& state, const EarlinessSegment& rest,
                                unsigned position) const {
    return search::bound_with<Reader, Time>(
               {state.top, nodes_.data()}, state,
               objective_->steps.setup(machine, state.last, rest.jobs[position]),
               rest.tangents_[position])
        .cost;
  }

  [[nodiscard]] Junction<Time> join(const Partial& state, const EarlinessSegment& rest) const {
    const auto setup = rest.after.empty()
                           ? timing::PackedSetup<Time>{}
                           : objective_->steps.setup(machine, state.last, rest.after.front());
    return meet<Reader, Time>({state.top, nodes_.data()}, state, setup, rest.suffix_.cursor());
  }

  void time_backwards(const Junction<Time>& junction) {
    const Rate miss_rate = objective_->miss_rate;
    suffix_.move_cursor(junction.suffix_start);
    Tangents<Time> next = tangents_at(suffix_.cursor(), junction.suffix_start);
    Time idle = junction.idle;
    for (unsigned k = size(); k-- > 0;) {
      const Partial& state = states_[k + 1];
      const auto job = objective_->job(machine, jobs[k]);
      if (const Time wanted = std::max(state.top.point.idle, state.floor); wanted < idle) {
        idle = wanted;
        next.saving = next.price = 0;
      }
      if (const JobIndex following = this->next(k + 1); following != timing::kNoPrevious)
        next.cost += objective_->steps.setup(machine, jobs[k], following).cost;
      const Time end = ends[k] = state.work + idle;
      const bool waits_for_release = end - job.p == job.release;
      tangents_[k] = next = {
          next.cost + job.cost(end) + miss_cost(job, end, miss_rate),
          waits_for_release ? 0
                            : std::max<Rate>(next.saving + slope_after(job, end - 1, miss_rate), 0),
          std::max<Rate>(next.price + slope_after(job, end, miss_rate), 0), end - job.p};
    }
  }

  const Objective<Steps>* objective_;
  std::vector<Partial> states_;  ///< Before each position, and after the last.
  std::vector<Tangents<Time>> tangents_;
  std::vector<Node> nodes_;
  std::size_t node_room_ = 0;  ///< Their number.
  SuffixCost suffix_;

  Partial prefix_{};
  std::vector<Point> heap_;
  std::vector<Point> prefix_points_;  ///< Rising.
  Time prefix_idle_ = 0;
  Time exact_until_ = kCostLimit;
};

}  // namespace mega::search
