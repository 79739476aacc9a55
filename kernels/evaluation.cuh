#pragma once

// One individual's evaluation by one team: Algorithm 1 is a scan and a first crossing, the V-shape
// sort two stream compactions, and the cost a scan and a sum. Each member sums a run of consecutive
// positions by itself, so a scan is needed once a row rather than once every 32 jobs.

#include <limits>

#include "row.cuh"

namespace mega::cuda {

struct Score {
  Cost cost;
  Timing timing;
};

template <class RowType>
class Evaluation {
  using Team = typename RowType::Team;
  using Job = typename RowType::Job;
  using Sum = typename Job::Sum;

 public:
  explicit __device__ Evaluation(RowType& row) : row_(row), problem_(row.problem) {
    const unsigned length = run_length(problem_.n, Team::kSize);
    first_ = min(Team::member() * length, problem_.n);
    end_ = min(first_ + length, problem_.n);
  }

  __device__ Score operator()() {
    Head head = place();
    if (problem_.rules.v_shape) {
      sort_into_v(head);
      head = problem_.rules.start_rule == StartRule::kAlgorithm1 ? walk_back(head) : place();
    }
    const Time lateness = start_of(head) - problem_.due_date;
    return {moments<-1>(head.early, lateness).first, {start_of(head), head.early}};
  }

 private:
  static constexpr Rate kNoBalance = std::numeric_limits<Rate>::max();

  /// The early jobs at the head of the row.
  struct Head {
    Time capacity;  ///< From the start to the due date.
    Sum time;
    Sum weight;  ///< Σ (α + β)
    unsigned early;
  };

  [[nodiscard]] __device__ Job job_at(unsigned i) const { return row_.jobs[row_.genes[i]]; }
  [[nodiscard]] __device__ Time start_of(const Head& head) const {
    return problem_.due_date - head.capacity;
  }

  [[nodiscard]] __device__ Head place() const {
    const Time due = problem_.due_date;
    const StartRule rule = problem_.rules.start_rule;
    const Runs runs = sum_runs();
    Head head = take(runs, due, rule == StartRule::kAlgorithm1 ? problem_.total_beta : kNoBalance);
    if (rule == StartRule::kAlgorithm1 && head.weight >= problem_.total_beta)
      head.capacity = head.time;
    if (rule != StartRule::kMean) return head;

    const Pair<Cost> sums = moments<1>(head.early, -due);
    if (sums.first >= 0) return head;
    return take(runs, due - (sums.second / 2 - sums.first) / sums.second, kNoBalance);
  }

  /// Time and weight before this member's run, and after it.
  struct Runs {
    Pair<Sum> before;
    Pair<Sum> after;
  };

  [[nodiscard]] __device__ Runs sum_runs() const {
    Pair<Sum> own{};
#pragma unroll 2
    for (unsigned i = first_; i < end_; ++i) {
      const Job job = job_at(i);
      own = own + Pair<Sum>{job.p, job.alpha + job.beta};
    }
    const Pair<Sum> before = Team::scan(own).before;
    return {before, before + own};
  }

  /// Takes jobs while they fit `capacity` and their weight has not reached `balance`.
  [[nodiscard]] __device__ Head take(const Runs& runs, Time capacity, Rate balance) const {
    const auto goes_on = [&](Pair<Sum> sums) {
      return sums.first <= capacity && sums.second < balance;
    };
    const bool owner = (Team::member() == 0 || goes_on(runs.before)) &&
                       (Team::member() == Team::kSize - 1 || !goes_on(runs.after));
    Pair<Sum> sums = runs.before;
    unsigned early = first_;
#pragma unroll 1
    for (; owner && early < end_ && sums.second < balance; ++early) {
      const Job job = job_at(early);
      if (sums.first + job.p > capacity) break;
      sums = sums + Pair<Sum>{job.p, job.alpha + job.beta};
    }
    struct Found {
      Pair<Sum> sums;
      unsigned early;
    };
    const Found found = Team::from_owner(owner, Found{sums, early});
    return {capacity, found.sums.first, found.sums.second, found.early};
  }

  __device__ void sort_into_v(const Head& head) {
    const unsigned n = problem_.n;
    const bool straddles = head.early < n && head.time < head.capacity;
    const unsigned straddler = straddles ? row_.genes[head.early] : n;  // It stays where it is.
    row_.mark(row_.genes, 0, head.early);

    // Both compactions share their loops and one scan: tardy jobs count in the upper half.
    const auto for_each_in_run = [&](auto on_early, auto on_tardy) {
      const Ranked* entry = row_.ranked + Team::member();
#pragma unroll 2
      for (unsigned rank = first_; rank < end_; ++rank, entry += Team::kSize) {
        const Ranked jobs = *entry;
        if (row_.marked(jobs.early)) on_early(jobs.early);
        if (!row_.marked(jobs.tardy) && jobs.tardy != straddler) on_tardy(jobs.tardy);
      }
    };
    unsigned counts = 0;
    for_each_in_run([&](Gene) { ++counts; }, [&](Gene) { counts += 1 << 16; });
    counts = Team::scan(counts).before;
    Gene* early = row_.genes + (counts & 0xFFFF);
    Gene* tardy = row_.genes + (counts >> 16) + head.early + (straddles ? 1 : 0);
    for_each_in_run([&](Gene job) { *early++ = job; }, [&](Gene job) { *tardy++ = job; });
    Team::sync();
  }

  /// Algorithm 1 after sorting can only stop sooner than before, and mostly at the same job.
  [[nodiscard]] __device__ Head walk_back(Head head) const {
    while (head.early > 0) {
      const Job last = job_at(head.early - 1);
      const Sum weight = head.weight - last.alpha - last.beta;
      if (weight < problem_.total_beta) break;
      head = {head.capacity - last.p, head.time - last.p, weight, head.early - 1};
    }
    return head;
  }

  /// Σ w·(offset + C) and Σ w, where C counts from the start, and w is kEarlySign·α for the first
  /// `early` jobs and β for the rest.
  template <int kEarlySign>
  [[nodiscard]] __device__ Pair<Cost> moments(unsigned early, Time offset) const {
    Sum time = 0;
    Sum weights = 0;
    Cost moment = 0;
#pragma unroll 2
    for (unsigned i = first_; i < end_; ++i) {
      const Job job = job_at(i);
      const Sum weight = i < early ? kEarlySign * Sum{job.alpha} : Sum{job.beta};
      time += job.p;
      weights += weight;
      moment += Cost{weight} * time;
    }
    moment += weights * (offset + Team::scan(time).before);
    if constexpr (kEarlySign < 0) return {Team::scan(moment).total, 0};  // A cost needs no Σ w.
    return Team::scan(Pair<Cost>{moment, weights}).total;
  }

  RowType& row_;
  const ProblemView& problem_;
  unsigned first_;
  unsigned end_;
};

}  // namespace mega::cuda
