#pragma once

#include <algorithm>
#include <optional>
#include <type_traits>
#include <utility>

#include "search/annealing/annealing.hpp"
#include "search/annealing/scales.hpp"

namespace mega::search {

/// The positions [first, end) of one of a window's segments.
struct Stretch {
  [[nodiscard]] MEGA_PORTABLE unsigned size() const { return end - first; }

  unsigned segment;
  unsigned first;
  unsigned end;
};

struct JobPlace {
  Stretch batch;  ///< The jobs in a row that are of one family, or need no set-up.
  unsigned position;
};

/// Two stretches change places. One may be empty, which makes the move an insertion. On one machine
/// `one` is the earlier.
struct Exchange {
  Stretch one;
  Stretch other;
  bool with_suffixes = false;  ///< Both reach their segments' ends, and the later jobs go along.
};

/// Draws the moves that the annealing tries, on a thread or in a lane of a warp. It looks at the
/// window's jobs, set-ups and times, but at no price. The window numbers jobs as it likes, and has:
///
///   machines(), window[number]    its segments, with size(), capacity, job(position),
///                                 end(position), previous(cut) and next(cut)
///   job_count(), job(number)      their jobs, by family and then by index
///   relatives(job)                those of the job's family among them, with itself
///   place(job)                    where the job is
///   time_at(segment, cut)         when the job before the cut ends, or else the first one starts
///   allows, duration, setup       on a segment's machine; no set-up follows its last job
template <class Window>
class MoveDrawer {
  using Number = typename Window::Number;
  using Segment = std::remove_cvref_t<decltype(std::declval<Window>()[0])>;

 public:
  /// The kind decides which branches are taken. A run of moves shares it, so that a processor
  /// predicts them and the lanes of a warp stay together.
  MEGA_PORTABLE MoveDrawer(const Window& window, const Scales& scales, const Annealing& plan,
                           std::uint32_t counter)
      : window_(window),
        scales_(scales),
        kind_(plan.dice(Annealing::kKinds, counter / kMovesOfAKind)),
        dice_(plan.dice(Annealing::kMoves, counter)) {}

  /// Nothing if what was drawn is not allowed, or changes nothing.
  MEGA_HOT MEGA_PORTABLE std::optional<Exchange> draw() { return checked(draw_unchecked()); }

 private:
  static constexpr Time kNever = kCostLimit;

  MEGA_PORTABLE Exchange draw_unchecked() {
    const JobIndex job = draw_job();
    const bool to_a_neighbour = window_.has_setups() && kind_.percent(tuning::kToNeighbour);
    const bool before = to_a_neighbour && kind_.below(2) == 0;
    const Stretch one = draw_stretch(job, before);
    kind_ = kind_.again();
    if (to_a_neighbour) return {one, at_neighbour(job, one, before)};
    guided_ = window_.has_setups() && kind_.percent(tuning::kGuided);
    if (window_.machines() == 1 || kind_.percent(tuning::kWithinMachine))
      return {one, within_machine(one)};
    return between_machines(one);
  }

  MEGA_PORTABLE JobIndex any_of(Extent jobs) {
    return window_.job(jobs.first + dice_.below(jobs.size));
  }
  [[nodiscard]] MEGA_PORTABLE unsigned batch_size(JobIndex job) const {
    return window_.place(job).batch.size();
  }

  MEGA_PORTABLE JobIndex draw_job() {
    JobIndex job = any_of({0, window_.job_count()});
    for (unsigned drawn = 1; window_.has_setups() && drawn < tuning::kJobsDrawn; ++drawn) {
      const JobIndex rival = any_of({0, window_.job_count()});
      job = batch_size(rival) < batch_size(job) ? rival : job;
    }
    return job;
  }

  MEGA_PORTABLE unsigned draw_length(const Segment& segment) {
    return 2 + dice_.below(kind_.percent(tuning::kLongBlock) ? segment.size() / 2 + 1 : 2);
  }

  /// From the cut on, or `backwards` up to it, and no further than the segment.
  [[nodiscard]] MEGA_PORTABLE Stretch stretch_at(unsigned number, unsigned cut, unsigned length,
                                                 bool backwards) const {
    if (backwards) return {number, cut - std::min(length, cut), cut};
    return {number, cut, std::min(cut + length, window_[number].size())};
  }

  [[nodiscard]] MEGA_PORTABLE unsigned nearest_cut(const Segment& segment, Number time) const {
    unsigned cut = 1;
    for (unsigned size = segment.size(); size > 1; size -= size / 2) {
      const unsigned earlier = cut + size / 2 - 2;
      cut += segment.end(earlier + 1) - time < time - segment.end(earlier) ? size / 2 : 0;
    }
    if (cut > 1) return cut;
    return segment.size() == 0 || time - window_.time_at(segment, 0) < segment.end(0) - time ? 0
                                                                                             : 1;
  }

  /// A stretch that begins with the job, or `backwards` ends with it, or else its whole batch.
  MEGA_PORTABLE Stretch draw_stretch(JobIndex job, bool backwards) {
    const auto [batch, position] = window_.place(job);
    const bool as_batch = window_.has_setups() && kind_.percent(tuning::kBatch);
    if (as_batch && window_.relatives(job).size + batch.size() > 2) {
      const unsigned part = kind_.below(4);
      return {batch.segment, part == 0 ? position : batch.first,
              part == 1 ? position + 1 : batch.end};
    }
    const unsigned length =
        as_batch || kind_.percent(tuning::kBlock) ? draw_length(window_[batch.segment]) : 1;
    return stretch_at(batch.segment, position + (backwards ? 1 : 0), length, backwards);
  }

  /// What leaves another machine at the cut to make room for `one`.
  MEGA_PORTABLE Stretch draw_return(Stretch one, unsigned number, unsigned cut, bool backwards) {
    const Segment& from = window_[one.segment];
    const Segment& to = window_[number];
    if (number == one.segment || !kind_.percent(tuning::kSameLength)) {
      const unsigned length = kind_.percent(tuning::kBlockInReturn) ? draw_length(to) : 1;
      return stretch_at(number, cut, length, backwards);
    }
    const Number span = window_.time_at(from, one.end) - window_.time_at(from, one.first);
    const unsigned far = nearest_cut(to, window_.time_at(to, cut) + (backwards ? -span : span));
    const unsigned length = backwards ? cut - std::min(far, cut) : far - std::min(far, cut);
    return stretch_at(number, cut, std::max(length, 1U), backwards);
  }

  /// `one` itself, which is no move, if there is no room.
  MEGA_PORTABLE Stretch within_machine(Stretch one) {
    const unsigned number = one.segment;
    const Segment& segment = window_[number];
    const bool earlier = kind_.below(2) == 0;
    const unsigned room = earlier ? one.first : segment.size() - one.end;
    if (room == 0) return one;
    const bool near = !window_.is_wide() && kind_.percent(tuning::kNearWithin);
    const unsigned distance =
        1 + dice_.below(near ? std::min(room, +tuning::kNearPositions) : room);
    const unsigned shift = std::min(+tuning::kShiftWithin, room - distance);
    unsigned cut = earlier ? one.first - distance : one.end + distance;
    const unsigned first = earlier ? cut - shift : cut;
    if (kind_.percent(tuning::kInsertWithin)) {
      if (guided_)
        cut = least(first, first + shift, [&](unsigned at) { return inserted(one, segment, at); });
      return {number, cut, cut};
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
    return other;
  }

  MEGA_PORTABLE Exchange between_machines(Stretch one) {
    const Segment& from = window_[one.segment];
    const unsigned number = draw_machine(one.segment, from.job(one.first));
    const Segment& to = window_[number];
    const unsigned same_time = nearest_cut(to, window_.time_at(from, one.first));
    if (!window_.has_different_machines() && kind_.percent(tuning::kTails))
      return {{one.segment, one.first, from.size()}, {number, same_time, to.size()}, true};

    const auto around = [&](unsigned middle, unsigned reach) {
      return std::pair(middle - std::min(middle, reach), std::min(middle + reach, to.size()));
    };
    const bool near = !window_.is_wide() && kind_.percent(tuning::kNearBetween);
    const auto [lowest, highest] = around(same_time, near ? kind_.below(3) : to.size());
    unsigned cut = lowest + dice_.below(highest - lowest + 1);
    const auto [first, last] = around(cut, tuning::kShiftBetween);
    if (kind_.percent(window_.has_setups() ? tuning::kInsertBetweenWithSetups
                                           : tuning::kInsertBetween)) {
      if (guided_) cut = least(first, last, [&](unsigned at) { return inserted(one, to, at); });
      return {one, {number, cut, cut}};
    }
    if (guided_) cut = least(first, last, [&](unsigned at) { return opened(one, to, at); });
    Stretch other = draw_return(one, number, cut, false);
    if (guided_ && other.size() > 1) {
      other.end = least(other.end - 1, around(other.end, 1).second,
                        [&](unsigned at) { return closed(one, to, at); });
    }
    return {one, other};
  }

  /// Of two or more, the one that takes the job sooner.
  MEGA_PORTABLE unsigned draw_machine(unsigned own, JobIndex job) {
    const auto another = [&] {
      const unsigned number = dice_.below(window_.machines() - 1);
      return number + (number >= own ? 1 : 0);
    };
    const auto duration = [&](const Segment& segment) {
      return window_.allows(segment, job) ? window_.duration(segment, job) : kNever;
    };
    unsigned number = another();
    if (!window_.has_different_machines()) return number;
    for (unsigned left = std::max(window_.machines() / tuning::kMachinesForEachDrawn, 2U);
         --left > 0;) {
      const unsigned rival = another();
      number = duration(window_[rival]) < duration(window_[number]) ? rival : number;
    }
    return number;
  }

  /// What `one` replaces to come right after a job that its own needs little set-up after, or the
  /// same `before` one.
  MEGA_PORTABLE Stretch at_neighbour(JobIndex job, Stretch one, bool before) {
    const auto [batch, position] = window_.place(draw_neighbour(job, before));
    unsigned cut = before ? position : position + 1;
    if (kind_.percent(tuning::kToEdge)) cut = before ? batch.first : batch.end;
    const bool within = batch.segment == one.segment;
    if (kind_.percent(within ? tuning::kInsertWithin : tuning::kInsertAtNeighbour))
      return {batch.segment, cut, cut};
    return draw_return(one, batch.segment, cut, before);
  }

  MEGA_PORTABLE JobIndex draw_neighbour(JobIndex job, bool before) {
    const bool related =
        kind_.percent(tuning::kOwnFamily) && window_.relatives(job).size > batch_size(job);
    const Extent pool = related ? window_.relatives(job) : Extent{0, window_.job_count()};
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
  [[nodiscard]] MEGA_PORTABLE Time drawback(JobIndex job, JobIndex other, bool before) const {
    constexpr unsigned kLargestBatch = 8;
    const auto& [own_batch, own_position] = window_.place(job);
    const auto& [batch, position] = window_.place(other);
    const Segment& to = window_[batch.segment];
    const bool together = batch.segment == own_batch.segment && batch.first == own_batch.first;
    if (together || !window_.allows(to, job)) return kNever;
    const auto part = [](Time time, std::uint64_t of_256) {
      return static_cast<Time>(multiply_high(static_cast<std::uint64_t>(time), of_256 << 56));
    };
    const Number later = to.end(position) - window_[own_batch.segment].end(own_position);
    return link(to, before ? job : other, before ? other : job) +
           part(std::max(later, -later), tuning::kDistanceWeight) +
           part(window_.duration(to, job), tuning::kDurationWeight) -
           part(scales_.setup, tuning::kBatchWeight) * std::min(batch.size(), +kLargestBatch);
  }

  [[nodiscard]] MEGA_PORTABLE std::optional<Exchange> checked(Exchange move) const {
    auto& [one, other, with_suffixes] = move;
    if (one.segment == other.segment) {
      if (other.first < one.first || other.end < one.end) std::swap(one, other);
      const bool is_apart = one.end < other.first;
      const bool is_adjacent = one.end == other.first && one.size() > 0 && other.size() > 0;
      return is_apart || is_adjacent ? std::optional(move) : std::nullopt;
    }
    const Segment& x = window_[one.segment];
    const Segment& y = window_[other.segment];
    if (window_.has_barred_machines()) {
      if (allowed_end(x, one, y) < one.end) return std::nullopt;
      other.end = allowed_end(y, other, x);
    }
    const bool fits = x.size() - one.size() + other.size() <= x.capacity &&
                      y.size() - other.size() + one.size() <= y.capacity;
    return fits ? std::optional(move) : std::nullopt;
  }

  /// The position of the stretch's first job that may not run on the machine of `to`.
  [[nodiscard]] MEGA_PORTABLE unsigned allowed_end(const Segment& from, Stretch stretch,
                                                   const Segment& to) const {
    unsigned end = stretch.first;
    while (end < stretch.end && window_.allows(to, from.job(end))) ++end;
    return end;
  }

  /// A set-up with its cost as time.
  [[nodiscard]] MEGA_PORTABLE Time link(const Segment& segment, JobIndex previous,
                                        JobIndex job) const {
    const auto setup = window_.setup(segment, previous, job);
    return Time{setup.time} + (setup.cost >> scales_.rate_bits);
  }
  // What the set-ups grow by where `one` goes in at a cut, and where only its start or its end does
  // and the jobs that were there take its place.
  [[nodiscard]] MEGA_PORTABLE Time inserted(Stretch one, const Segment& to, unsigned cut) const {
    const Segment& from = window_[one.segment];
    return link(to, to.previous(cut), from.job(one.first)) +
           link(to, from.job(one.end - 1), to.next(cut)) - link(to, to.previous(cut), to.next(cut));
  }
  [[nodiscard]] MEGA_PORTABLE Time opened(Stretch one, const Segment& to, unsigned cut) const {
    const Segment& from = window_[one.segment];
    return link(to, to.previous(cut), from.job(one.first)) +
           link(from, from.previous(one.first), to.next(cut)) -
           link(to, to.previous(cut), to.next(cut));
  }
  [[nodiscard]] MEGA_PORTABLE Time closed(Stretch one, const Segment& to, unsigned cut) const {
    const Segment& from = window_[one.segment];
    return link(to, from.job(one.end - 1), to.next(cut)) +
           link(from, to.previous(cut), from.next(one.end)) -
           link(to, to.previous(cut), to.next(cut));
  }

  /// The cut with the least growth, blurred by a quarter of a usual set-up. At most 16 are tried.
  template <class Growth>
  MEGA_PORTABLE unsigned least(unsigned first, unsigned last, const Growth& growth) {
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

  const Window& window_;
  const Scales& scales_;
  Dice kind_;
  Dice dice_;
  bool guided_ = false;
};

}  // namespace mega::search
