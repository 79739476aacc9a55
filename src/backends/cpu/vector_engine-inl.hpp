// RowEngine in vector instructions.
#if defined(MEGA_CPU_VECTOR_ENGINE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MEGA_CPU_VECTOR_ENGINE_INL
#undef MEGA_CPU_VECTOR_ENGINE_INL
#else
#define MEGA_CPU_VECTOR_ENGINE_INL
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <limits>

#include "backends/cpu/job_set-inl.hpp"
#include "backends/cpu/row_engine.hpp"
#include "backends/cpu/side_costs-inl.hpp"
#include "ga/fingerprint.hpp"

HWY_BEFORE_NAMESPACE();
namespace mega::cpu::HWY_NAMESPACE {

/// A Filter is made from the marks of a set of jobs. It has two operations:
///
///   sort_into_v   filters the early ratio order for the marked jobs and the tardy one for the
///                 rest, and leaves a bit for each rank of both, from which the cost follows
///   select        writes values[i] for each i in [first, end) where row[i] is, or is not, marked
template <class Filter>
class VectorEngine : public RowEngine {
 public:
  VectorEngine(const Tables& tables, const EvaluationRules& rules)
      : tables_(tables),
        rules_(rules),
        n_(tables.n),
        due_(tables.problem.due_date()),
        side_costs_(tables),
        marks_(n_ + kPadding),
        chosen_(side_costs_.stride() + kPadding),
        result_(2 * n_ + kPadding),  // An unchecked row can count too many jobs as early.
        child_(n_ + kPadding),
        missing_(n_ + kPadding),
        holes_(n_ + kPadding) {
    prefetch(result_.data(), result_.data());
  }

  Score evaluate(const Gene* row) override {
    if (papers_rules()) {
      const Split head = split(row, due_, tables_.problem.total_beta());
      sort_into_v(head);
      return score_v(head);
    }
    if (rules_.v_shape) {
      const Time start = start_by_rule(tables_, rules_.start_rule, row);
      sort_into_v(split(row, due_ - start, std::numeric_limits<Rate>::max()));
    } else {
      std::memmove(result(), row, n_ * sizeof(Gene));
    }
    return score_from(tables_, result(), start_by_rule(tables_, rules_.start_rule, result()));
  }

  // Evaluation marks the early jobs anyway, so checking costs only the marks of the others.
  std::optional<Score> evaluate_untrusted(const Gene* row) override {
    if (!all_are_jobs(row)) return std::nullopt;
    if (!papers_rules()) {
      clear_marks();
      return marks_all(row, 0) ? std::optional(VectorEngine::evaluate(row)) : std::nullopt;
    }
    const Split head = split(row, due_, tables_.problem.total_beta());
    sort_into_v(head);
    return marks_all(row, head.early) ? std::optional(score_v(head)) : std::nullopt;
  }

  // A plain loop, which the compiler vectorises for the target at hand.
  const Gene* narrow(const std::int64_t* HWY_RESTRICT row) override {
    Gene* HWY_RESTRICT genes = child_.data();
    std::int64_t all_bits = 0;
    for (std::size_t i = 0, n = n_; i < n; ++i) {
      all_bits |= row[i];
      genes[i] = static_cast<Gene>(row[i]);
    }
    if (all_bits >> 16 != 0) genes[0] = kNoJob;
    return genes;
  }

  Gene* result() final { return result_.data(); }

  std::uint32_t fingerprint() override {
    const hn::RepartitionToWide<GeneTag> d32;
    const hn::RepartitionToWide<decltype(d32)> d64;
    const auto odd_lanes = [&](auto v) HWY_ATTR {
      return hn::BitCast(d32, hn::ShiftRight<32>(hn::BitCast(d64, v)));
    };
    result()[n_] = 0;  // Completes the last word of an odd n; the keys after it are 0.
    auto sum = hn::Zero(d64);
    for (std::size_t i = 0; i < n_; i += hn::Lanes(GeneTag())) {
      const auto words = hn::BitCast(d32, hn::Load(GeneTag(), result() + i));
      const auto keys = hn::LoadU(d32, &tables_.fingerprint_keys[i / 2]);
      sum = hn::Add(sum, hn::MulEven(words, keys));
      sum = hn::Add(sum, hn::MulEven(odd_lanes(words), odd_lanes(keys)));
    }
    return ga::fold_fingerprint(hn::GetLane(hn::SumOfLanes(d64, sum)));
  }

  const Gene* crossover(const Gene* keep, const Gene* donor, ga::CutPoints cut) override {
    const std::size_t end = cut.last + 1;
    // The filter reads whole vectors, so it gets this padded copy. Past the end of `keep` lies a
    // row that another thread may be writing.
    Gene* child = child_.data();
    std::memcpy(child, keep, n_ * sizeof(Gene));
    clear_marks();
    mark(donor + cut.first, end - cut.first);

    const Filter received(marks_.data(), n_);
    const Gene* positions = tables_.positions.data();
    Gene* missing = missing_.data();
    Gene* holes = holes_.data();
    const std::size_t count =
        received.template select<false>(child, child, cut.first, end, missing);
    const std::size_t before =
        received.template select<true>(child, positions, 0, cut.first, holes);
    received.template select<true>(child, positions, end, n_, holes + before);
    std::memcpy(child + cut.first, donor + cut.first, (end - cut.first) * sizeof(Gene));
    for (std::size_t i = 0; i < count; ++i) child[holes[i]] = missing[i];
    return child;
  }

 private:
  static constexpr std::size_t kGroup = 8;

  /// The early jobs at the start of a row, as Algorithm 1 finds them.
  struct Split {
    std::size_t early = 0;
    Time time = 0;
    Rate weight = 0;
    Gene straddler = kNoJob;
  };

  [[nodiscard]] bool papers_rules() const {
    return rules_.v_shape && rules_.start_rule == StartRule::kAlgorithm1;
  }

  [[nodiscard]] HWY_INLINE bool all_are_jobs(const Gene* row) const {
    const GeneTag d;
    const std::size_t lanes = hn::Lanes(d);
    const auto last = static_cast<Gene>(n_ - 1);
    if (n_ < lanes) return *std::max_element(row, row + n_) <= last;
    Genes top = hn::LoadU(d, row + n_ - lanes);
    for (std::size_t i = 0; i + lanes < n_; i += lanes) top = hn::Max(top, hn::LoadU(d, row + i));
    return hn::AllFalse(d, hn::Gt(top, hn::Set(d, last)));
  }

  /// Marks the row from `first` on, and says whether every job is marked then.
  HWY_INLINE bool marks_all(const Gene* row, std::size_t first) {
    mark(row + first, n_ - first);
    const hn::Repartition<std::uint8_t, GeneTag> d8;
    std::size_t marked = 0;
    for (std::size_t job = 0; job < n_; job += hn::Lanes(d8)) {
      marked += hn::CountTrue(d8, hn::MaskFromVec(hn::Load(d8, marks_.data() + job)));
    }
    return marked == n_;
  }

  /// The second Algorithm 1 and the cost, after sort_into_v().
  HWY_INLINE Score score_v(Split head) {
    const Rate total_beta = tables_.problem.total_beta();
    const SideTotals sides = side_costs_(chosen_.data());

    // Algorithm 1 ran out of time before the due date, so the schedule starts at 0. Sorting keeps
    // the early set, so that stays true. A straddler pushes both sides away from the due date.
    if (head.weight < total_beta) {
      Cost cost = sides.cost;
      if (head.straddler != kNoJob) {
        const Time before_due = due_ - head.time;
        const Rate later_beta = total_beta - (head.weight - sides.early_alpha);
        cost += before_due * sides.early_alpha;
        cost += (tables_.p[head.straddler] - before_due) * later_beta;
      }
      return {cost, 0, static_cast<std::uint32_t>(head.early)};
    }
    // The early set's weight reaches Σβ. In sorted order it may do so before its last job, never
    // after. So walk back, and move the due date one job earlier each time that the rest still
    // does.
    Cost cost = sides.cost;
    for (; head.early > 0; --head.early) {
      const Gene last = result()[head.early - 1];
      head.weight -= tables_.weight[last];
      if (head.weight < total_beta) break;
      head.time -= tables_.p[last];
      cost -= tables_.p[last] * (head.weight - total_beta);
    }
    return {cost, due_ - head.time, static_cast<std::uint32_t>(head.early)};
  }

  /// Algorithm 1: takes jobs as early, and marks them, while they fit `capacity` and their weight
  /// has not reached `balance`.
  HWY_INLINE Split split(const Gene* row, Time capacity, Rate balance) {
    clear_marks();
    Split head = tables_.steps.empty() ? Split{} : split_by_groups(row, capacity, balance);
    for (; head.early < n_ && head.weight < balance; ++head.early) {
      const Gene job = row[head.early];
      if (head.time + tables_.p[job] > capacity) {
        if (head.time < capacity) head.straddler = job;
        break;
      }
      head.time += tables_.p[job];
      head.weight += tables_.weight[job];
      marks_.data()[job] = kMarked;
    }
    return head;
  }

  /// The same for 8 jobs at a time, at one load, add and store a job. Time and weight share one
  /// word. Each half starts so high that passing its limit sets its top bit, so one test covers
  /// both.
  HWY_INLINE Split split_by_groups(const Gene* HWY_RESTRICT row, Time capacity, Rate balance) {
    constexpr std::uint64_t kTooHeavy = std::uint64_t{1} << 31;
    constexpr std::uint64_t kTooLong = kTooHeavy << 32;
    const std::uint64_t* HWY_RESTRICT steps = tables_.steps.data();
    std::uint8_t* HWY_RESTRICT marks = marks_.data();
    const std::uint64_t origin = pack_step(kStepLimit - std::min(capacity, kStepLimit),
                                           kStepLimit + 1 - std::min(balance, kStepLimit));
    std::uint64_t sum = origin;
    const Gene* group = row;
    for (const Gene* const end = row + n_ / kGroup * kGroup; group != end; group += kGroup) {
      std::uint64_t next = sum;
      for (std::size_t i = 0; i < kGroup; ++i) {
        const Gene job = group[i];
        next += steps[job];
        marks[job] = kMarked;
      }
      if ((next & (kTooLong | kTooHeavy)) == 0) {
        sum = next;
        continue;
      }
      // Where the last group stops is unpredictable, so it is found without a branch.
      std::array<std::uint64_t, kGroup + 1> sums{sum};
      std::size_t taken = 0;
      for (std::size_t i = 0; i < kGroup; ++i) {
        sums[i + 1] = sums[i] + steps[group[i]];
        const auto takes =
            static_cast<std::size_t>(((sums[i] & kTooHeavy) | (sums[i + 1] & kTooLong)) == 0);
        marks[group[i]] = static_cast<std::uint8_t>(-takes);
        taken += takes;
      }
      sum = sums[taken];
      group += taken;
      break;
    }
    sum -= origin;
    return {static_cast<std::size_t>(group - row), static_cast<Time>(sum >> 32),
            static_cast<std::uint32_t>(sum)};
  }

  HWY_INLINE void sort_into_v(const Split& head) {
    Filter::sort_into_v(tables_, marks_.data(), head.early, head.straddler, prefetched_, result(),
                        reinterpret_cast<std::uint8_t*>(chosen_.data()));
  }

  HWY_INLINE void clear_marks() {
    const hn::Repartition<std::uint8_t, GeneTag> d8;
    std::uint8_t* marks = marks_.data();
    // With one store a turn the compiler would call memset, whose overhead exceeds the work.
    for (std::uint8_t* const end = marks + n_; marks < end; marks += 2 * hn::Lanes(d8)) {
      hn::Store(hn::Zero(d8), d8, marks);
      hn::Store(hn::Zero(d8), d8, marks + hn::Lanes(d8));
    }
  }

  HWY_INLINE void mark(const Gene* HWY_RESTRICT jobs, std::size_t count) {
    std::uint8_t* HWY_RESTRICT marks = marks_.data();
    if (count < kGroup) {
      for (std::size_t i = 0; i < count; ++i) marks[jobs[i]] = kMarked;
      return;
    }
    // Marking twice is harmless, so the last group overlaps the one before and needs no tail loop.
    const Gene* const last = jobs + count - kGroup;
    for (; jobs < last; jobs += kGroup) {
      for (std::size_t i = 0; i < kGroup; ++i) marks[jobs[i]] = kMarked;
    }
    for (std::size_t i = 0; i < kGroup; ++i) marks[last[i]] = kMarked;
  }

  const Tables& tables_;
  EvaluationRules rules_;
  std::size_t n_;
  Time due_;
  SideCosts side_costs_;
  Aligned<std::uint8_t> marks_;
  Aligned<std::uint16_t> chosen_;
  Aligned<Gene> result_;
  Aligned<Gene> child_;
  Aligned<Gene> missing_;
  Aligned<Gene> holes_;
};

}  // namespace mega::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
