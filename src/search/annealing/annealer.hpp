#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>
#include <vector>

#include "search/annealing/local_search.hpp"
#include "search/annealing/moves.hpp"
#include "search/annealing/window.hpp"

namespace mega::search {

/// One run of the local search. It opens a window around a random job, tries some thousands of
/// moves in it, and goes on to another. Its course is the same with any segment type that prices
/// exactly.
template <class Steps, class AnySegment>
class Annealer {
 public:
  Annealer(const Objective<Steps>& objective, const Scales& scales, const Annealing& plan,
           Sequences& schedule, std::vector<Time> ends, std::vector<unsigned> machines)
      : objective_(objective),
        scales_(scales),
        plan_(plan),
        schedule_(schedule),
        ends_(std::move(ends)),
        machines_(std::move(machines)),
        segments_(std::min<std::size_t>(machines_.size(), tuning::kMostMachines),
                  AnySegment(objective)),
        window_(objective) {
    for (const unsigned machine : machines_) {
      for (const JobIndex job : schedule[machine]) {
        if (ends_[job] >= plan.from && ends_[job] <= plan.until) movable_.push_back(job);
      }
    }
  }

  void run() {
    for (std::uint32_t move = 0; move < plan_.moves && !movable_.empty();) {
      const std::uint32_t end = open_window(move);
      if (window_.job_count() > 0) try_moves(move, end);
      close_window();
      move = end;
    }
    if (!is_best_ && !best_.empty()) schedule_ = std::move(best_);
  }

 private:
  /// Returns where its moves end.
  std::uint32_t open_window(std::uint32_t move) {
    Dice dice = plan_.dice(Annealing::kWindows, move);
    const Time moment = ends_[movable_[dice.below(static_cast<unsigned>(movable_.size()))]];
    const auto count = static_cast<unsigned>(segments_.size());
    const Reach reach(dice, count, static_cast<unsigned>(ends_.size()), window_.has_setups());
    unsigned timed = 0;
    for (unsigned number = 0; number < count; ++number) {
      if (count < machines_.size()) {
        dice = dice.again();
        const auto left = static_cast<unsigned>(machines_.size() - number);
        std::swap(machines_[number], machines_[number + dice.below(left)]);
      }
      open_segment(segments_[number], machines_[number], moment, reach);
      timed += static_cast<unsigned>(schedule_[machines_[number]].size());
    }
    window_.open(segments_, reach.widening > 1);
    return plan_.end_of_window(move, window_.job_count(), timed, reach);
  }

  void open_segment(AnySegment& segment, unsigned machine, Time moment, Reach reach) {
    const Sequence& sequence = schedule_[machine];
    const Extent extent = plan_.extent(
        static_cast<unsigned>(sequence.size()), [&](unsigned k) { return ends_[sequence[k]]; },
        moment, reach);
    const auto first = sequence.begin() + extent.first;
    const auto end = first + extent.size;
    segment.machine = machine;
    segment.capacity = extent.size + tuning::kGrowth;
    segment.before.assign(sequence.begin(), first);
    segment.jobs.assign(first, end);
    segment.after.assign(end, sequence.end());
    segment.time_all();
  }

  void write_window(Sequences& schedule) const {
    for (const Segment& segment : segments_) {
      Sequence& sequence = schedule[segment.machine];
      sequence = segment.before;
      sequence.insert(sequence.end(), segment.jobs.begin(), segment.jobs.end());
      sequence.insert(sequence.end(), segment.after.begin(), segment.after.end());
    }
  }

  void close_window() {
    write_window(schedule_);
    for (const Segment& segment : segments_) {
      for (unsigned k = 0; k < segment.size(); ++k) ends_[segment.jobs[k]] = segment.ends[k];
    }
  }

  void try_moves(std::uint32_t first, std::uint32_t end) {
    const Heat heat = plan_.heat_at(first);
    const bool keeps_best = plan_.keeps_best_from(first);
    for (std::uint32_t counter = first; counter < end; ++counter) {
      const std::optional<Exchange> move = MoveDrawer(window_, scales_, plan_, counter).draw();
      if (!move) continue;
      const Cost allowed = threshold(heat, plan_.dice(Annealing::kThresholds, counter));
      const Cost rise = price(*move, allowed);
      if (rise > allowed) continue;
      // The best schedule is only copied when it is about to be lost.
      if (rise > 0 && std::exchange(is_best_, false)) write_window(best_ = schedule_);
      apply(*move);
      change_ += rise;
      if (keeps_best && change_ < best_change_) {
        best_change_ = change_;
        is_best_ = true;
      }
    }
  }

  /// By how much the move raises the objective, or anything above `allowed` if it is so.
  Cost price(const Exchange& move, Cost allowed) {
    using Blocks = std::span<const Block<AnySegment>>;
    const auto& [one, other, with_suffixes] = move;
    AnySegment& x = segments_[one.segment];
    AnySegment& y = segments_[other.segment];
    const std::array<Block<AnySegment>, 3> blocks{
        {{&y, other.first, other.end}, {&x, one.end, other.first}, {&x, one.first, one.end}}};
    if (&x == &y) return price(x, {one.first, blocks, &x, other.end}, allowed);
    if (with_suffixes)
      return price(x, {one.first, {}, &y, other.first}, y, {other.first, {}, &x, one.first},
                   allowed);
    return price(x, {one.first, Blocks(blocks).first(1), &x, one.end}, y,
                 {other.first, Blocks(blocks).last(1), &y, other.end}, allowed);
  }

  static Cost price(AnySegment& segment, const Splice<AnySegment>& splice, Cost allowed) {
    const Cost limit = segment.cost + allowed;
    typename AnySegment::Partial partial;
    if (segment.bound(splice, partial) > limit) return kCostLimit;
    return segment.price(splice, partial, limit) - segment.cost;
  }

  static Cost price(AnySegment& x, const Splice<AnySegment>& for_x, AnySegment& y,
                    const Splice<AnySegment>& for_y, Cost allowed) {
    const Cost limit = x.cost + y.cost + allowed;
    typename AnySegment::Partial on_x;
    typename AnySegment::Partial on_y;
    const Cost bound_y = std::max<Cost>(y.bound(for_y, on_y), 0);
    if (x.bound(for_x, on_x) > limit - bound_y) return kCostLimit;
    const Cost cost_x = x.price(for_x, on_x, limit - bound_y);
    if (cost_x > limit - bound_y) return kCostLimit;
    return cost_x + y.price(for_y, on_y, limit - cost_x) - x.cost - y.cost;
  }

  void apply(const Exchange& move) {
    const auto& [one, other, with_suffixes] = move;
    AnySegment& x = segments_[one.segment];
    AnySegment& y = segments_[other.segment];
    if (&x == &y) {
      exchange(x.jobs, one.first, one.end, other.first, other.end);
      x.time_from(one.first);
      window_.note_change({one.segment, one.first, other.end});
      return;
    }
    held_.assign(x.jobs.begin() + one.first, x.jobs.begin() + one.end);
    replace(x.jobs, one, std::span(y.jobs).subspan(other.first, other.size()));
    replace(y.jobs, other, held_);
    if (with_suffixes) x.swap_suffix(y);
    for (const Stretch changed : {one, other}) {
      segments_[changed.segment].time_from(changed.first);
      window_.note_change({changed.segment, changed.first, segments_[changed.segment].size()});
    }
  }

  static void replace(Sequence& jobs, Stretch old, std::span<const JobIndex> with) {
    const auto gap = jobs.erase(jobs.begin() + old.first, jobs.begin() + old.end);
    jobs.insert(gap, with.begin(), with.end());
  }

  const Objective<Steps>& objective_;
  const Scales& scales_;
  const Annealing& plan_;
  Sequences& schedule_;     ///< But for the open window.
  std::vector<Time> ends_;  ///< As of the last window that each job was in.
  Sequence movable_;
  std::vector<unsigned> machines_;  ///< The run's machines, with the open window's first.
  std::vector<AnySegment> segments_;
  Window<Steps> window_;
  Sequence held_;

  Cost change_ = 0;  ///< Of the objective, since the start.
  Cost best_change_ = kCostLimit;
  Sequences best_;
  bool is_best_ = false;  ///< The present schedule is, and `best_` is out of date.
};

template <class Steps, class AnySegment>
class AnnealingSearch : public LocalSearch {
 public:
  explicit AnnealingSearch(const GeneralProblem& problem)
      : problem_(problem), tables_(problem), scales_(problem) {}

  void anneal(Sequences& schedule, std::vector<Time> ends, const Annealing& plan,
              std::span<const unsigned> group) const override {
    std::vector<unsigned> machines(group.begin(), group.end());
    if (machines.empty()) {
      machines.resize(schedule.size());
      std::iota(machines.begin(), machines.end(), 0U);
    }
    Annealer<Steps, AnySegment>(objective(plan.miss_rate), scales_, plan, schedule, std::move(ends),
                                std::move(machines))
        .run();
  }

  [[nodiscard]] TimedSequence time(unsigned machine, Sequence jobs, Rate miss_rate) const override {
    return time_sequence(objective(miss_rate), machine, std::move(jobs));
  }

 protected:
  [[nodiscard]] Objective<Steps> objective(Rate miss_rate) const {
    return {&problem_, tables_.view(timing::kInPlace), miss_rate};
  }

 private:
  const GeneralProblem& problem_;
  typename Steps::Tables tables_;
  Scales scales_;
};

}  // namespace mega::search
