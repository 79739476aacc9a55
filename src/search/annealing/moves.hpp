#pragma once

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <utility>

#include "search/annealing/dice.hpp"
#include "search/annealing/scales.hpp"
#include "search/annealing/tuning.hpp"
#include "search/annealing/window.hpp"

namespace mega::search {

/// Two stretches change places. One may be empty, which makes the move an insertion. On one machine
/// `one` is the earlier.
struct Exchange {
  Stretch one;
  Stretch other;
  bool with_suffixes = false;  ///< Both reach their segments' ends, and the later jobs go along.
};

/// Draws the moves that the annealing tries. It looks at the window's jobs, set-ups and times, but
/// at no price.
template <class Steps>
class MoveDrawer {
 public:
  /// `kind` decides which branches are taken. A run of moves shares it, so that a processor
  /// predicts them and the lanes of a warp stay together. `dice` is the move's own.
  MoveDrawer(const Objective<Steps>& objective, const Scales& scales, const Window<Steps>& window,
             Dice kind, Dice dice)
      : objective_(objective), scales_(scales), window_(window), kind_(kind), dice_(dice) {}

  /// Nothing if what was drawn is not allowed, or changes nothing.
  MEGA_HOT std::optional<Exchange> draw() {
    const JobIndex job = draw_job();
    if (window_.has_setups() && kind_.percent(tuning::kToNeighbour)) return to_neighbour(job);
    const Stretch one = draw_stretch(job, false);
    guided_ = window_.has_setups() && kind_.percent(tuning::kGuided);
    const bool within = window_.machines() == 1 || kind_.percent(tuning::kWithinMachine);
    kind_ = kind_.again();
    return within ? within_machine(one) : between_machines(one);
  }

 private:
  static constexpr Time kNever = kCostLimit;

  template <class Range>
  JobIndex any_of(const Range& jobs) {
    return jobs[dice_.below(static_cast<unsigned>(jobs.size()))];
  }
  [[nodiscard]] unsigned batch_size(JobIndex job) const { return window_.place(job).batch.size(); }

  JobIndex draw_job() {
    JobIndex job = any_of(window_.jobs());
    for (unsigned drawn = 1; window_.has_setups() && drawn < tuning::kJobsDrawn; ++drawn) {
      const JobIndex rival = any_of(window_.jobs());
      job = batch_size(rival) < batch_size(job) ? rival : job;
    }
    return job;
  }

  unsigned draw_length(const Segment& segment) {
    return 2 + dice_.below(kind_.percent(tuning::kLongBlock) ? segment.size() / 2 + 1 : 2);
  }

  /// From the cut on, or `backwards` up to it, and no further than the segment.
  [[nodiscard]] Stretch stretch_at(unsigned number, unsigned cut, unsigned length,
                                   bool backwards) const {
    if (backwards) return {number, cut - std::min(length, cut), cut};
    return {number, cut, std::min(cut + length, window_[number].size())};
  }

  /// A stretch that begins with the job, or `backwards` ends with it, or else its whole batch.
  Stretch draw_stretch(JobIndex job, bool backwards) {
    const auto [batch, position] = window_.place(job);
    const bool as_batch = window_.has_setups() && kind_.percent(tuning::kBatch);
    if (as_batch && window_.relatives(job).size() + batch.size() > 2) {
      const unsigned part = kind_.below(4);
      return {batch.segment, part == 0 ? position : batch.first,
              part == 1 ? position + 1 : batch.end};
    }
    const unsigned length =
        as_batch || kind_.percent(tuning::kBlock) ? draw_length(window_[batch.segment]) : 1;
    return stretch_at(batch.segment, position + (backwards ? 1 : 0), length, backwards);
  }

  /// What leaves another machine at the cut to make room for `one`.
  Stretch draw_return(Stretch one, unsigned number, unsigned cut, bool backwards) {
    const Segment& from = window_[one.segment];
    const Segment& to = window_[number];
    if (number == one.segment || !kind_.percent(tuning::kSameLength)) {
      const unsigned length = kind_.percent(tuning::kBlockInReturn) ? draw_length(to) : 1;
      return stretch_at(number, cut, length, backwards);
    }
    const Time span = window_.time_at(from, one.end) - window_.time_at(from, one.first);
    const unsigned far =
        window_.nearest_cut(to, window_.time_at(to, cut) + (backwards ? -span : span));
    const unsigned length = backwards ? cut - std::min(far, cut) : far - std::min(far, cut);
    return stretch_at(number, cut, std::max(length, 1U), backwards);
  }

  std::optional<Exchange> within_machine(Stretch one) {
    const unsigned number = one.segment;
    const Segment& segment = window_[number];
    const bool earlier = kind_.below(2) == 0;
    const unsigned room = earlier ? one.first : segment.size() - one.end;
    if (room == 0) return std::nullopt;
    const bool near = kind_.percent(tuning::kNearWithin);
    const unsigned distance = 1 + dice_.below(near ? std::min(room, tuning::kNearPositions) : room);
    const unsigned shift = std::min(tuning::kShiftWithin, room - distance);
    unsigned cut = earlier ? one.first - distance : one.end + distance;
    const unsigned first = earlier ? cut - shift : cut;
    if (kind_.percent(tuning::kInsertWithin)) {
      if (guided_)
        cut = least(first, first + shift, [&](unsigned at) { return inserted(one, segment, at); });
      return checked(one, {number, cut, cut});
    }
    // The other stretch reaches from the cut towards `one`.
    if (guided_)
      cut = least(first, first + shift, [&](unsigned at) {
        return earlier ? opened(one, segment, at) : closed(one, segment, at);
      });
    Stretch other = draw_return(one, number, cut, !earlier);
    if (earlier) {
      other.end = std::min(other.end, one.first);
    } else {
      other.first = std::max(other.first, one.end);
    }
    return checked(one, other);
  }

  std::optional<Exchange> between_machines(Stretch one) {
    const Segment& from = window_[one.segment];
    const unsigned number = draw_machine(one.segment, from.jobs[one.first]);
    const Segment& to = window_[number];
    const unsigned same_time = window_.nearest_cut(to, window_.time_at(from, one.first));
    if (objective_.has_interchangeable_machines() && kind_.percent(tuning::kTails))
      return Exchange{{one.segment, one.first, from.size()}, {number, same_time, to.size()}, true};

    const auto around = [&](unsigned middle, unsigned reach) {
      return std::pair(middle - std::min(middle, reach), std::min(middle + reach, to.size()));
    };
    const auto [lowest, highest] =
        around(same_time, kind_.percent(tuning::kNearBetween) ? kind_.below(3) : to.size());
    unsigned cut = lowest + dice_.below(highest - lowest + 1);
    const auto [first, last] = around(cut, tuning::kShiftBetween);
    if (kind_.percent(tuning::kInsertBetween)) {
      if (guided_) cut = least(first, last, [&](unsigned at) { return inserted(one, to, at); });
      return checked(one, {number, cut, cut});
    }
    if (guided_) cut = least(first, last, [&](unsigned at) { return opened(one, to, at); });
    Stretch other = draw_return(one, number, cut, false);
    if (guided_ && other.size() > 1) {
      other.end = least(other.end - 1, around(other.end, 1).second,
                        [&](unsigned at) { return closed(one, to, at); });
    }
    return checked(one, other);
  }

  /// Of two, the one that takes the job sooner.
  unsigned draw_machine(unsigned own, JobIndex job) {
    const auto another = [&] {
      const unsigned number = dice_.below(window_.machines() - 1);
      return number + (number >= own ? 1 : 0);
    };
    const unsigned number = another();
    if constexpr (!Steps::kIsPlant) return number;
    const unsigned rival = another();
    return duration(window_[rival], job) < duration(window_[number], job) ? rival : number;
  }

  /// Puts the job right after one that it needs little set-up after, or the same `before` one.
  std::optional<Exchange> to_neighbour(JobIndex job) {
    const bool before = kind_.below(2) == 0;
    const Stretch one = draw_stretch(job, before);
    kind_ = kind_.again();
    const auto [batch, position] = window_.place(draw_neighbour(job, before));
    unsigned cut = before ? position : position + 1;
    if (kind_.percent(tuning::kToEdge)) cut = before ? batch.first : batch.end;
    const bool within = batch.segment == one.segment;
    if (kind_.percent(within ? tuning::kInsertWithin : tuning::kInsertAtNeighbour))
      return checked(one, {batch.segment, cut, cut});
    return checked(one, draw_return(one, batch.segment, cut, before));
  }

  JobIndex draw_neighbour(JobIndex job, bool before) {
    const bool related =
        kind_.percent(tuning::kOwnFamily) && window_.relatives(job).size() > batch_size(job);
    const std::span<const JobIndex> pool = related ? window_.relatives(job) : window_.jobs();
    const unsigned count = related ? tuning::kRelativesDrawn : tuning::kStrangersDrawn;
    JobIndex best = job;
    Time least_drawback = kNever;
    for (unsigned drawn = 0; drawn < count; ++drawn) {
      if (drawn % 4 == 0) dice_ = dice_.again();
      const JobIndex other = any_of(pool);
      const Time its = drawback(job, other, before);
      best = its < least_drawback ? other : best;
      least_drawback = std::min(its, least_drawback);
    }
    dice_ = dice_.again();
    return best;
  }

  /// What speaks against putting the job after the other, or `before` it, as a time.
  [[nodiscard]] Time drawback(JobIndex job, JobIndex other, bool before) const {
    constexpr unsigned kLargestBatch = 8;
    const auto& [own_batch, own_position] = window_.place(job);
    const auto& [batch, position] = window_.place(other);
    const Segment& to = window_[batch.segment];
    if (batch == own_batch || !objective_.allows(to.machine, job)) return kNever;
    const auto part = [](Time time, std::uint64_t of_256) {
      return static_cast<Time>(multiply_high(static_cast<std::uint64_t>(time), of_256 << 56));
    };
    const Time distance =
        std::abs(to.ends[position] - window_[own_batch.segment].ends[own_position]);
    return (before ? link(to, job, other) : link(to, other, job)) +
           part(distance, tuning::kDistanceWeight) +
           part(objective_.job(to.machine, job).p, tuning::kDurationWeight) -
           part(scales_.setup, tuning::kBatchWeight) * std::min(batch.size(), kLargestBatch);
  }

  [[nodiscard]] std::optional<Exchange> checked(Stretch one, Stretch other) const {
    if (one.segment == other.segment) {
      if (other.first < one.first || other.end < one.end) std::swap(one, other);
      const bool is_apart = one.end < other.first;
      const bool is_adjacent = one.end == other.first && one.size() > 0 && other.size() > 0;
      return is_apart || is_adjacent ? std::optional<Exchange>({one, other}) : std::nullopt;
    }
    if (allowed_end(one, other.segment) < one.end) return std::nullopt;
    other.end = allowed_end(other, one.segment);
    return Exchange{one, other};
  }

  /// The position of the stretch's first job that may not run on that segment's machine.
  [[nodiscard]] unsigned allowed_end(Stretch stretch, unsigned number) const {
    if constexpr (!Steps::kIsPlant) return stretch.end;
    const Sequence& jobs = window_[stretch.segment].jobs;
    unsigned end = stretch.first;
    while (end < stretch.end && objective_.allows(window_[number].machine, jobs[end])) ++end;
    return end;
  }

  [[nodiscard]] Time duration(const Segment& segment, JobIndex job) const {
    return objective_.allows(segment.machine, job) ? objective_.job(segment.machine, job).p
                                                   : kNever;
  }

  /// A set-up with its cost as time.
  [[nodiscard]] Time link(const Segment& segment, JobIndex previous, JobIndex job) const {
    if (job == timing::kNoPrevious) return 0;
    const auto setup = objective_.steps.setup(segment.machine, previous, job);
    return setup.time + (setup.cost >> scales_.rate_bits);
  }
  // What the set-ups grow by where `one` goes in at a cut, and where only its start or its end does
  // and the jobs that were there take its place.
  [[nodiscard]] Time inserted(Stretch one, const Segment& to, unsigned cut) const {
    const Sequence& jobs = window_[one.segment].jobs;
    return link(to, to.previous(cut), jobs[one.first]) + link(to, jobs[one.end - 1], to.next(cut)) -
           link(to, to.previous(cut), to.next(cut));
  }
  [[nodiscard]] Time opened(Stretch one, const Segment& to, unsigned cut) const {
    const Segment& from = window_[one.segment];
    return link(to, to.previous(cut), from.jobs[one.first]) +
           link(from, from.previous(one.first), to.next(cut)) -
           link(to, to.previous(cut), to.next(cut));
  }
  [[nodiscard]] Time closed(Stretch one, const Segment& to, unsigned cut) const {
    const Segment& from = window_[one.segment];
    return link(to, from.jobs[one.end - 1], to.next(cut)) +
           link(from, to.previous(cut), from.next(one.end)) -
           link(to, to.previous(cut), to.next(cut));
  }

  /// The cut with the least growth, blurred by a quarter of a usual set-up. At most 16 are tried.
  template <class Growth>
  unsigned least(unsigned first, unsigned last, const Growth& growth) {
    std::uint64_t noise = dice_.again().word();
    unsigned best = first;
    Time least_growth = kNever;
    for (unsigned cut = first; cut <= last; ++cut, noise >>= 4) {
      const Time blurred = growth(cut) + static_cast<Time>(noise & 15) * (scales_.setup / 64 + 1);
      best = blurred < least_growth ? cut : best;
      least_growth = std::min(least_growth, blurred);
    }
    return best;
  }

  const Objective<Steps>& objective_;
  const Scales& scales_;
  const Window<Steps>& window_;
  Dice kind_;
  Dice dice_;
  bool guided_ = false;
};

}  // namespace mega::search
