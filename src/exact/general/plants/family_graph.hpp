#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "exact/general/plants/minimum.hpp"
#include "system/limits.hpp"

namespace mega::exact::general {

/// What paths are sought in a FamilyGraph.
struct PathRules {
  Cost upper;           ///< No job or set-up costs this much.
  bool uses_dominance;  ///< Without it, every schedule is a path, and not only some optimum.
  /// A start that is this much worse than waiting gets no vertex. An exact sweep still bounds it.
  Length far = kUnreachable;
  /// An exact sweep also bounds the jobs outside their windows. There a job's cost less its
  /// multiplier must be at least this.
  Length outside = kUnreachable;
};

/// The relaxation of multipliers.hpp for one kind of machine. Its vertices are a time and the
/// family that ran last, so a set-up is a true one between two neighbours, and no triangle
/// inequality is assumed. The graph is never stored. It is swept from the last time to the first,
/// and only the times within one job and set-up are kept.
template <class Minimum>
class FamilyGraph {
 public:
  /// Returns the shortest way from the machine's start. `windows` are the ends to try for each
  /// operation. It calls on_time(time) as each is done.
  template <class OnTime>
  Way sweep(const MachineKind& kind, std::span<const Interval> windows,
            const Multipliers& multipliers, const PathRules& rules, const OnTime& on_time) {
    prepare(kind, windows, multipliers, rules);
    for (Time last = horizon_; last >= kind.available_from; last -= kBlock) {
      const Time first = std::max(last - kBlock + 1, kind.available_from);
      select_jobs(windows, {first, last});
      for (Time time = last; time >= first; --time) {
        for (std::uint32_t family = 0; family < families_; ++family) start_jobs(family, time);
        if (!ending_.empty()) sort_families(time);
        for (const std::uint32_t family : ending_) cell(family, time).change = change(family, time);
        on_time(time);
      }
    }
    sort_families(kind.available_from);
    return change(families_, kind.available_from);
  }

  /// For on_time(), if PathRules::far is set: no way on is shorter for a machine that is free from
  /// then.
  [[nodiscard]] Length rest(std::uint32_t family, Time time) {
    if (family == families_) return change(family, time).length;
    const Arc& stay = arcs_[family * families_ + family];
    return std::min(cell(family, time).change.length,
                    stay.length + ready(family, time + stay.time).length);
  }

  /// That the minimum gets at once.
  static std::size_t most_offers(const MachineKind& kind) {
    return kind.operations.size() + kind.families + 3;
  }
  Minimum& minimum() { return minimum_; }
  /// Of the last sweep, roughly in nanoseconds.
  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  /// The jobs that may start are selected for so many times at once.
  static constexpr Time kBlock = 32;
  /// Of a family's jobs that start at one time, so many are known by name. Any job may precede the
  /// others.
  static constexpr std::size_t kMostNamed = 8;

  /// A set-up.
  struct Arc {
    Time time = 0;
    Length length = kUnreachable;
  };
  /// A way that begins with a job.
  struct Start {
    Way way;
    const Operation* operation;
  };
  /// The ways on for one family and time.
  struct Cell {
    Way change{0};  ///< With another family next, or with nothing.
    Way unnamed;    ///< With one of its jobs that starts now and is not named.
    Way waiting;    ///< With one that starts now or later, and may have idle time before it.
    std::size_t named = 0;
  };
  struct Candidate {
    Operation operation;
    std::uint32_t index;
    Interval ends;
    Length multiplier;
  };

  [[nodiscard]] std::size_t slot(std::uint32_t family, Time time) const {
    return (time & time_mask_) * families_ + family;
  }
  Cell& cell(std::uint32_t family, Time time) { return cells_[slot(family, time)]; }
  /// With one of the family's jobs that starts then or later.
  Way& ready(std::uint32_t family, Time time) { return ready_[slot(family, time)]; }

  void prepare(const MachineKind& kind, std::span<const Interval> windows,
               const Multipliers& multipliers, const PathRules& rules) {
    kind_ = &kind;
    multipliers_ = &multipliers;
    rules_ = rules;
    families_ = kind.families;
    horizon_ = kind.available_from;
    Time longest_job = 0;
    for (std::size_t i = 0; i < windows.size(); ++i) {
      if (windows[i].empty()) continue;
      horizon_ = std::max(horizon_, windows[i].last);
      longest_job = std::max(longest_job, kind.operations[i].p);
    }
    Time longest_setup = 0;
    arcs_.clear();
    for (const Setup& setup : kind.setups) {
      const bool is_open = setup.time <= horizon_ && setup.cost < rules.upper;
      arcs_.push_back(is_open ? Arc{setup.time, setup.cost * multipliers.unit()} : Arc{});
      longest_setup = std::max(longest_setup, arcs_.back().time);
    }
    const auto times = std::bit_ceil(static_cast<std::size_t>(longest_job + longest_setup + 2));
    time_mask_ = static_cast<Time>(times - 1);
    cells_.assign(times * families_, {});
    ready_.assign(cells_.size(), {});
    // Without set-ups, too many jobs compete for the names to be of use.
    most_named_ = rules.uses_dominance && families_ < kind.operations.size() && families_ > 1
                      ? kMostNamed
                      : 0;
    named_.resize(cells_.size() * most_named_);
    candidates_.resize(families_);
    by_ready_.resize(families_);
    std::iota(by_ready_.begin(), by_ready_.end(), 0);
    work_ = 3 * std::ssize(arcs_) + 10 * std::ssize(cells_);
  }

  void select_jobs(std::span<const Interval> windows, Interval times) {
    ending_.clear();
    for (std::vector<Candidate>& candidates : candidates_) candidates.clear();
    for (std::uint32_t i = 0; i < windows.size(); ++i) {
      const Operation& one = kind_->operations[i];
      if (!windows[i].within({times.first + one.p, times.last + one.p}).empty()) {
        candidates_[one.family].push_back({one, i, windows[i], (*multipliers_)[one.job]});
        work_ += 4 * kBlock;
      }
      if (!windows[i].within(times).empty() && (ending_.empty() || ending_.back() != one.family))
        ending_.push_back(one.family);
    }
    if (rules_.far != kUnreachable) ending_ = by_ready_;  // rest() needs them all.
    work_ += 4 * std::ssize(windows) + kBlock * (8 * families_ + 40 * std::ssize(ending_));
  }

  void offer_ways_after(const Operation& one, Time end) {
    minimum_.offer(cell(one.family, end).change);
    const Arc& stay = arcs_[one.family * families_ + one.family];
    if (stay.length == kUnreachable) return;
    const Time start = end + stay.time;
    if (!rules_.uses_dominance) return minimum_.offer(ready(one.family, start), stay.length);
    if (one.may_idle_after(end)) minimum_.offer(cell(one.family, start + 1).waiting, stay.length);
    const Cell& next = cell(one.family, start);
    minimum_.offer(next.unnamed, stay.length);
    for (std::size_t k = 0; k < next.named; ++k) {
      const auto& [way, other] = named_[slot(one.family, start) * most_named_ + k];
      if (way.length + stay.length < minimum_.limit() &&
          one.may_precede(end, *other, start + other->p))
        minimum_.offer(way, stay.length);
    }
  }

  /// Fills `starts_`. Returns a bound on the ways that begin with the jobs that it leaves out.
  Way find_starts(std::uint32_t family, Time time) {
    starts_.clear();
    Way left_out;
    if (rules_.outside != kUnreachable) left_out = {rules_.outside + rest(family, time + 1)};
    for (const Candidate& candidate : candidates_[family]) {
      const Operation& one = candidate.operation;
      const Time end = time + one.p;
      if (!candidate.ends.contains(end)) continue;
      const Length own = one.cost(end) * multipliers_->unit() - candidate.multiplier;
      if (rules_.far != kUnreachable) {
        const Length least = own + rest(family, end);
        if (least >= ready(family, time + 1).length + rules_.far) {
          if (Minimum::kIsExact) left_out.length = std::min(left_out.length, least);
          continue;
        }
      }
      offer_ways_after(one, end);
      starts_.push_back(
          {minimum_.take(candidate.index, end, own), &kind_->operations[candidate.index]});
    }
    work_ += 40 * std::ssize(starts_);
    return left_out;
  }

  void start_jobs(std::uint32_t family, Time time) {
    const Way left_out = find_starts(family, time);
    Cell& now = cell(family, time);
    now.waiting = cell(family, time + 1).waiting;
    now.unnamed = {};
    now.named = std::min(starts_.size(), most_named_);
    ready(family, time) = ready(family, time + 1);
    if (starts_.empty() && !Minimum::kIsExact) return;

    const auto last_named = starts_.begin() + static_cast<std::ptrdiff_t>(now.named);
    if (now.named > 0)
      std::ranges::nth_element(starts_, last_named, {}, [](Start one) { return one.way.length; });
    std::copy(starts_.begin(), last_named, named_.data() + slot(family, time) * most_named_);
    minimum_.offer(left_out);
    std::for_each(last_named, starts_.end(), [&](Start one) { minimum_.offer(one.way); });
    now.unnamed = minimum_.take();

    minimum_.offer(ready(family, time));
    minimum_.offer(now.unnamed);
    std::for_each(starts_.begin(), last_named, [&](Start one) { minimum_.offer(one.way); });
    ready(family, time) = minimum_.take();

    if (arcs_[family * families_ + family].length == kUnreachable) return;
    minimum_.offer(now.waiting);
    minimum_.offer(left_out);
    for (const auto& [way, one] : starts_) {
      if (one->may_idle_before(time + one->p)) minimum_.offer(way);
    }
    now.waiting = minimum_.take();
  }

  /// By insertion, since the order changes little from one time to the next.
  void sort_families(Time time) {
    const Way* const ways = &ready(0, time);
    for (std::uint32_t i = 1; i < families_; ++i) {
      for (std::uint32_t k = i; k > 0 && ways[by_ready_[k]].length < ways[by_ready_[k - 1]].length;
           --k)
        std::swap(by_ready_[k], by_ready_[k - 1]);
    }
  }

  /// A set-up never shortens a way, so the families from some place in the order on cannot count.
  Way change(std::uint32_t before, Time time) {
    minimum_.offer({0});
    const Way* const ways = &ready(0, time);
    for (const std::uint32_t after : by_ready_) {
      if (ways[after].length >= minimum_.limit()) break;
      const Arc& arc = arcs_[before * families_ + after];
      work_ += Minimum::kIsExact ? 2 : 5;
      if (after != before) minimum_.offer(ready(after, time + arc.time), arc.length);
    }
    return minimum_.take();
  }

  Minimum minimum_;
  const MachineKind* kind_ = nullptr;
  const Multipliers* multipliers_ = nullptr;
  PathRules rules_{};
  std::uint32_t families_ = 0;
  Time horizon_ = 0;
  std::vector<Arc> arcs_;  ///< As MachineKind::setups.

  // Rings over time, by slot().
  Time time_mask_ = 0;
  std::vector<Cell> cells_;
  std::vector<Way> ready_;
  std::vector<Start> named_;  ///< `most_named_` for each slot.
  std::size_t most_named_ = 0;

  // For the block of times in hand.
  std::vector<std::vector<Candidate>> candidates_;  ///< By family.
  std::vector<std::uint32_t> ending_;               ///< The families whose jobs may end in it.

  std::vector<Start> starts_;
  std::vector<std::uint32_t> by_ready_;
  std::int64_t work_ = 0;
};

}  // namespace mega::exact::general
