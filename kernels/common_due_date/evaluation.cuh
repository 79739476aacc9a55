#pragma once

// One individual's evaluation by one team. Algorithm 1 is a prefix sum and its first crossing of a
// limit, and the cost is a prefix sum and a sum. Each member works through a run of consecutive
// positions by itself, so a row needs a few scans, and not one for every 32 jobs.

#include <limits>

#include "common_due_date/v_shape.cuh"
#include "ga/score.hpp"

namespace mega::cuda {

using ga::Score;

template <class RowType>
class Evaluation {
  using Job = typename RowType::Job;
  using Sum = typename Job::Sum;

 public:
  /// The row of a team that is not active stays as it is, and its score means nothing. The row must
  /// be visible to the whole team, and is so again afterwards.
  static __device__ Score evaluate(RowType& row, bool active) {
    Evaluation evaluation(row, active);
    return evaluation.run(evaluation.sum_run());
  }

  /// The same, but a row that is no permutation also stays as it is, and costs kNoCost.
  static __device__ Score evaluate(RowType& row, bool active, bool trusted) {
    Evaluation evaluation(row, active);
    const Score score =
        evaluation.run(trusted ? evaluation.sum_run() : evaluation.sum_and_check_run());
    return evaluation.active_ ? score : Score{kNoCost, 0};
  }

 private:
  /// The jobs at the start of the row that end by the due date.
  struct Head {
    Pair<Sum> sums;  ///< Their time and their weight.
    unsigned jobs;
  };

  __device__ Evaluation(RowType& row, bool active)
      : row_(row),
        problem_(row.context),
        active_(active),
        run_(row.run_of(row.context.plan.position_run, active)) {}

  /// `own` is the time and the weight of this member's run.
  __device__ Score run(Pair<Sum> own) {
    const EvaluationRules rules = problem_.rules;
    Time start = 0;
    Head head{};
    // The other start rules have nothing like walk_back(), and take a second turn instead.
#pragma unroll 1
    for (bool sorted = !rules.v_shape;; sorted = true, own = sum_run()) {
      place(own, start, head);
      if (sorted) break;
      const bool straddles =
          active_ && head.jobs < problem_.n && start + head.sums.first < problem_.due_date;
      sort_into_v(row_, {head.jobs, straddles}, active_);
      if (rules.start_rule != StartRule::kAlgorithm1) continue;
      walk_back(start, head);
      break;
    }
    return {cost_from(start, head.jobs), start, head.jobs};
  }

  [[nodiscard]] __device__ Job job_at(unsigned position) const {
    return row_.job(row_.genes[position]);
  }
  static __device__ Pair<Sum> plus(Pair<Sum> sums, const Job& job) {
    return {add_time(sums.first, job), add_weight(sums.second, job)};
  }

  [[nodiscard]] __device__ Pair<Sum> sum_run() const {
    Pair<Sum> own{};
    row_.walk(run_, 0, [&](unsigned job, bool /*unused*/) { own = plus(own, row_.job(job)); });
    return own;
  }

  /// The same, and the team stops being active unless its row is a permutation.
  __device__ Pair<Sum> sum_and_check_run() {
    const unsigned n = in_register(problem_.n);
    Pair<Sum> own{};
    row_.clear_bits();
    row_.walk(run_, 0, [&](unsigned number, bool /*unused*/) {
      const unsigned job = min(number, n);
      row_.insert(job);
      own = plus(own, row_.job(job));
    });
    RowType::Team::sync();
    active_ = row_.has_every_job();
    RowType::Team::sync();
    if (active_) return own;
    run_.end = 0;
    return {};
  }

  /// Sets the start by the rule, and finds the jobs that are early then.
  __device__ void place(Pair<Sum> own, Time& start, Head& head) const {
    const StartRule rule = problem_.rules.start_rule;
    const Pair<Sum> before = row_.team.scan(own).before;

    start = rule == StartRule::kMean ? mean_start(before.first) : 0;
    const auto capacity = static_cast<Sum>(min(problem_.due_date - start, problem_.total_time));
    const Sum balance = rule == StartRule::kAlgorithm1 ? static_cast<Sum>(problem_.total_beta)
                                                       : std::numeric_limits<Sum>::max();
    head = take(before, own, capacity, balance);
    if (head.sums.second >= balance) start = problem_.due_date - head.sums.first;
  }

  /// Algorithm 1: takes jobs while they fit `capacity` and their weight has not reached `balance`.
  /// The scan shows in whose run that ends. The team divides that run again, so that the last,
  /// sequential part is a job or a few.
  [[nodiscard]] __device__ Head take(Pair<Sum> before, Pair<Sum> own, Sum capacity,
                                     Sum balance) const {
    constexpr unsigned kLongestSequentialRun = 10;
    const auto ends_by = [&](Pair<Sum> sums) {
      return sums.first > capacity || sums.second >= balance;
    };
    const auto is_owner = [&](Pair<Sum> first, Pair<Sum> last) {
      const unsigned member = row_.team.member;
      return (member == 0 || !ends_by(first)) && (member == row_.team.size - 1 || ends_by(last));
    };
    const unsigned n = active_ ? problem_.n : 0;
    Run part = run_;
    if (const unsigned whole = problem_.plan.position_run; whole > kLongestSequentialRun) {
      const Head outer =
          row_.team.from_owner(is_owner(before, before + own), Head{before, run_.first});
      const unsigned length = (whole + row_.team.size - 1) >> problem_.plan.team_log2;
      part.first = outer.jobs + row_.team.member * length;
      part.end = min(part.first + length, n);
      own = {};
#pragma unroll 1
      for (unsigned i = part.first; i < part.end; ++i) own = plus(own, job_at(i));
      before = outer.sums + row_.team.scan(own).before;
    }

    Head head{before, min(part.first, n)};
#pragma unroll 1
    for (; head.jobs < part.end && head.sums.second < balance; ++head.jobs) {
      const Pair<Sum> with_next = plus(head.sums, job_at(head.jobs));
      if (with_next.first > capacity) break;
      head.sums = with_next;
    }
    return row_.team.from_owner(is_owner(before, before + own), head);
  }

  /// The second Algorithm 1. In sorted order the weight can reach Σβ before the last early job, and
  /// never after it.
  __device__ void walk_back(Time& start, Head& head) const {
#pragma unroll 1
    for (; head.jobs > 0; --head.jobs) {
      const Pair<Sum> last = plus({}, job_at(head.jobs - 1));
      if (head.sums.second - last.second < static_cast<Sum>(problem_.total_beta)) break;
      head.sums = head.sums - last;
      start += last.first;
    }
  }

  /// Σ slope·(completion − due date). Each member sums as if its run began at time 0, and then
  /// corrects that by the time before it.
  [[nodiscard]] __device__ Cost cost_from(Time start, unsigned early) const {
    Sum time = 0;
    Sum slopes = 0;
    Cost cost = 0;
    row_.walk(run_, early, [&](unsigned number, bool is_early) {
      const Job job = row_.job(number);
      const Sum own = slope(job, is_early);
      time = add_time(time, job);
      slopes += own;
      cost = add_product(cost, own, time);
    });
    cost += slopes * (start - problem_.due_date + row_.team.scan(time).before);
    return row_.team.scan(cost).total;
  }

  /// The weighted mean of the jobs' slack in a schedule from time 0, with halves rounded up.
  [[nodiscard]] __device__ Time mean_start(Sum time) const {
    Pair<Cost> sums{};
#pragma unroll 1
    for (unsigned i = run_.first; i < run_.end; ++i) {
      const Job job = job_at(i);
      time = add_time(time, job);
      const Time slack = problem_.due_date - time;
      const Rate rate = slack >= 0 ? -slope(job, true) : slope(job, false);
      sums = sums + Pair<Cost>{rate * slack, rate};
    }
    sums = row_.team.scan(sums).total;
    return sums.first > 0 ? (sums.first + sums.second / 2) / sums.second : 0;
  }

  RowType& row_;
  const RowContext& problem_;
  bool active_;
  Run run_;
};

}  // namespace mega::cuda
