// Highway compiles this file for every instruction set, and dispatches at run time.

#include "backends/cpu/lane_evaluator.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <vector>

#include "backends/cpu/aligned.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "backends/cpu/lane_evaluator.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace mega::cpu::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

class VectorLanes final : public LaneEvaluator {
  using Job = timing::PackedJob<std::int32_t>;
  /// With more lanes, the rows of 200 jobs would no longer fit the L1 cache.
  using Tag = hn::CappedTag<std::int32_t, 8>;
  using Vec = hn::Vec<Tag>;
  static constexpr Tag kTag{};
  static constexpr std::size_t kLanes = hn::MaxLanes(kTag);
  using Column = std::array<std::int32_t, kLanes>;
  static constexpr std::int32_t kNever = std::numeric_limits<std::int32_t>::max();
  static constexpr std::int32_t kFarPast = -(1 << 30);

  /// What stands at one position of each row. The end of a machine is a job of length 0.
  template <class T>
  struct Fields {
    T gene, p, release, due_from, due, alpha, beta, end, cost;
  };
  using Position = Fields<Column>;
  using Held = Fields<Vec>;

  template <class Visit, class To, class From>
  static HWY_INLINE void for_each_field(Visit visit, Fields<To>& to, const Fields<From>& from) {
    visit(to.gene, from.gene);
    visit(to.p, from.p);
    visit(to.release, from.release);
    visit(to.due_from, from.due_from);
    visit(to.due, from.due);
    visit(to.alpha, from.alpha);
    visit(to.beta, from.beta);
    visit(to.end, from.end);
    visit(to.cost, from.cost);
  }

  /// The timing's view of a position. Its times are idle times: ends less the work so far.
  struct Timing {
    Column late_above, early_slope, late_slope, idle, slope_sum;
  };
  /// Apart from that, so that jobs with a due date alone take less of the L1 cache.
  struct Limits {
    Column early_below, floor;
  };

 public:
  VectorLanes(std::span<const Job> jobs, std::size_t length)
      : jobs_(jobs.begin(), jobs.end()),
        n_(jobs.size()),
        pays_earliness_(std::ranges::any_of(jobs, [](const Job& job) { return job.alpha > 0; })),
        has_limits_(std::ranges::any_of(
            jobs, [](const Job& job) { return job.release > 0 || job.due_from != job.due; })),
        positions_(length),
        timings_(length),
        limits_(length) {
    jobs_.resize(length, Job{0, kNever, 0, 0, 0, 0});
  }

  void evaluate(std::span<Gene> rows, bool sorts, ga::Score* scores) override {
    const std::size_t length = positions_.size();
    for (std::size_t first = 0; first < rows.size(); first += kLanes * length) {
      const std::size_t count = load(rows.subspan(first));
      time_rows();
      if (sorts && sort_rows()) time_rows();
      for (std::size_t lane = 0; lane < count; ++lane)
        *scores++ = store(lane, &rows[first + lane * length]);
    }
  }

  void time(std::span<const Gene> rows, std::int32_t* ends) override {
    for (std::size_t first = 0; first < rows.size(); first += kLanes * positions_.size()) {
      const std::size_t count = load(rows.subspan(first));
      time_rows();
      for (std::size_t lane = 0; lane < count; ++lane) {
        for (const Position& position : positions_) *ends++ = position.end[lane];
      }
    }
  }

 private:
  static Vec get(const Column& column) { return hn::Load(kTag, column.data()); }
  static void set(Column& column, Vec value) { hn::Store(value, kTag, column.data()); }
  static Vec all(std::int32_t value) { return hn::Set(kTag, value); }

  static Vec cost_at(Vec end, Vec due_from, Vec due, Vec alpha, Vec beta) {
    const auto late = hn::Gt(end, due);
    const Vec off = hn::Max(hn::Max(hn::Sub(due_from, end), hn::Sub(end, due)), all(0));
    return hn::Mul(off, hn::IfThenElse(late, beta, alpha));
  }

  /// Takes as many rows as there are lanes, and returns how many. Spare lanes repeat the last.
  std::size_t load(std::span<const Gene> rows) {
    const std::size_t length = positions_.size();
    const std::size_t count = std::min(kLanes, rows.size() / length);
    std::array<const Gene*, kLanes> row;
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      row[lane] = &rows[std::min(lane, count - 1) * length];
    for (std::size_t i = 0; i < length; ++i) {
      Position& to = positions_[i];
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const Job& job = jobs_[to.gene[lane] = row[lane][i]];
        to.p[lane] = job.p;
        to.release[lane] = job.release;
        to.due_from[lane] = job.due_from;
        to.due[lane] = job.due;
        to.alpha[lane] = job.alpha;
        to.beta[lane] = job.beta;
      }
    }
    return count;
  }

  ga::Score store(std::size_t lane, Gene* row) const {
    ga::Score score{0, kCostLimit};
    for (const Position& position : positions_) {
      const auto gene = static_cast<Gene>(position.gene[lane]);
      *row++ = gene;
      score.cost += position.cost[lane];
      if (gene < n_)
        score.start = std::min<Time>(score.start, position.end[lane] - position.p[lane]);
    }
    return score;
  }

  /// The best timing, which fills `end` and `cost`.
  void time_rows() {
    Vec work = all(0);
    Vec floor = all(0);
    Vec most_idle = all(0);
    for (std::size_t i = 0; i < positions_.size(); ++i) {
      Position& job = positions_[i];
      Timing& timing = timings_[i];
      const auto is_job = hn::Gt(get(job.p), all(0));
      floor = hn::IfThenElseZero(is_job, hn::Max(floor, hn::Sub(get(job.release), work)));
      work = hn::IfThenElseZero(is_job, hn::Add(work, get(job.p)));
      set(job.end, work);
      const Vec early_below = hn::Sub(get(job.due_from), work);
      most_idle = hn::Max(most_idle, hn::Max(floor, early_below));
      set(limits_[i].early_below, early_below);
      set(limits_[i].floor, hn::IfThenElse(is_job, floor, all(kFarPast)));
      set(timing.late_above, hn::Sub(hn::Sub(get(job.due), work), all(1)));
      set(timing.early_slope, hn::Neg(get(job.alpha)));
      set(timing.late_slope, get(job.beta));
      // Far from every job's idle time, the end of a machine keeps its two sides apart.
      set(timing.idle, hn::IfThenElse(is_job, all(0), all(kFarPast)));
    }
    const std::uint32_t highest =
        pays_earliness_ ? hn::GetLane(hn::MaxOfLanes(kTag, most_idle)) : 0;
    for (auto bit = static_cast<std::int32_t>(std::bit_floor(highest)); bit > 0; bit /= 2)
      has_limits_ ? decide_bit<true>(bit) : decide_bit<false>(bit);
    for (std::size_t i = 0; i < positions_.size(); ++i) {
      Position& job = positions_[i];
      const Vec end = hn::Add(get(job.end), hn::Max(get(timings_[i].idle), get(limits_[i].floor)));
      set(job.end, end);
      set(job.cost, cost_at(end, get(job.due_from), get(job.due), get(job.alpha), get(job.beta)));
    }
  }

  /// One step of a bisection of every job's idle time. Idle time never falls along a machine, so of
  /// each run of jobs that agree in the higher bits, a suffix gets this one. The cost is convex, so
  /// it is the suffix whose slopes at the middle of the interval have the least sum, and the
  /// shortest such suffix gives the earliest timing.
  template <bool kLimits>
  void decide_bit(std::int32_t bit) {
    const Vec below_middle = all(bit - 1);
    Vec sum = all(0);  // The least over the suffixes of the run so far, but for the empty one.
    Vec neighbour = all(-1);
    Timing* const timings = timings_.data();
    [[maybe_unused]] const Limits* const limits = limits_.data();
    const std::size_t length = timings_.size();
#pragma GCC unroll 2
    for (std::size_t i = 0; i < length; ++i) {
      Timing& job = timings[i];
      const Vec idle = get(job.idle);
      const Vec at = hn::Add(idle, below_middle);
      Vec early = get(job.early_slope);
      if constexpr (kLimits)
        early = hn::IfThenElseZero(hn::Lt(at, get(limits[i].early_below)), early);
      const Vec slope = hn::IfThenElse(hn::Gt(at, get(job.late_above)), get(job.late_slope), early);
      sum = hn::Add(hn::IfThenElseZero(hn::Eq(idle, neighbour), hn::Min(sum, all(0))), slope);
      // A release time forces the bit: all ones is a sum of -1.
      if constexpr (kLimits)
        sum = hn::Or(sum, hn::VecFromMask(kTag, hn::Lt(at, get(limits[i].floor))));
      set(job.slope_sum, sum);
      neighbour = idle;
    }
    Vec in_suffix = all(-1);  // Only its sign counts.
#pragma GCC unroll 2
    for (std::size_t i = length; i > 0; --i) {
      Timing& job = timings[i - 1];
      const Vec idle = get(job.idle);
      const Vec ends_run = hn::VecFromMask(kTag, hn::Lt(idle, neighbour));
      const Vec ends_machine = neighbour;  // Negative there.
      in_suffix = hn::And(get(job.slope_sum), hn::Or(in_suffix, hn::Or(ends_run, ends_machine)));
      set(job.idle, hn::Add(idle, hn::And(hn::BroadcastSignBit(in_suffix), all(bit))));
      neighbour = idle;
    }
  }

  static Held held_at(const Position& at) {
    Held job{};
    for_each_field([](Vec& to, const Column& from) { to = get(from); }, job, at);
    return job;
  }
  static void put(Position& at, const Held& job) {
    for_each_field([](Column& to, Vec from) { set(to, from); }, at, job);
  }
  static Held either(hn::Mask<Tag> mask, const Held& yes, Held no) {
    for_each_field([&](Vec& to, Vec from) { to = hn::IfThenElse(mask, from, to); }, no, yes);
    return no;
  }

  /// Returns whether any job moved. The end of a machine never does: it is never released, and it
  /// starts before every job's release.
  bool sort_rows() {
    bool changed = false;
    for (std::size_t i = 1; i < positions_.size(); ++i) {
      // What is to stand at `at` stays in registers: the moving job, or else the one that it rests
      // behind.
      Held job = held_at(positions_[i]);
      auto moves = hn::Eq(all(0), all(0));
      const std::size_t lowest = i - std::min<std::size_t>(i, ga::kMostExchanges);
      std::size_t at = i;
      for (; at > lowest; --at) {
        const Held other = held_at(positions_[at - 1]);
        const Vec start = hn::Sub(other.end, other.p);
        Held sooner = job;
        Held later = other;
        sooner.end = hn::Add(start, job.p);
        later.end = job.end;
        sooner.cost = cost_at(sooner.end, job.due_from, job.due, job.alpha, job.beta);
        later.cost = cost_at(later.end, other.due_from, other.due, other.alpha, other.beta);
        moves = hn::And(hn::AndNot(hn::Lt(start, job.release), moves),
                        hn::Lt(hn::Add(sooner.cost, later.cost), hn::Add(job.cost, other.cost)));
        if (hn::AllFalse(kTag, moves)) break;
        put(positions_[at], either(moves, later, job));
        job = either(moves, sooner, other);
      }
      if (at == i) continue;
      put(positions_[at], job);
      changed = true;
    }
    return changed;
  }

  std::vector<Job> jobs_;  ///< And then the ends of machines.
  std::size_t n_;
  bool pays_earliness_;  ///< If not, no job waits but for its release.
  bool has_limits_;      ///< A job has a window or a release.
  Aligned<Position> positions_;
  Aligned<Timing> timings_;
  Aligned<Limits> limits_;
};

std::unique_ptr<LaneEvaluator> make_lanes(std::span<const timing::PackedJob<std::int32_t>> jobs,
                                          std::size_t row_length) {
  return std::make_unique<VectorLanes>(jobs, row_length);
}

}  // namespace mega::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mega::cpu {

HWY_EXPORT(make_lanes);

bool fits_lanes(const GeneralProblem& problem) {
  const Rate most = ((Cost{1} << 30) - 1) / problem.horizon();
  return most > 0 && std::ranges::all_of(problem.jobs(), [&](const GeneralJob& job) {
           return std::max(job.alpha, job.beta) <= most;
         });
}

std::unique_ptr<LaneEvaluator> make_lane_evaluator(
    std::span<const timing::PackedJob<std::int32_t>> jobs, std::size_t row_length) {
  return HWY_DYNAMIC_DISPATCH(make_lanes)(jobs, row_length);
}

}  // namespace mega::cpu
#endif
