#pragma once

#include "memetic/warp.cuh"
#include "memetic/window_layout.hpp"
#include "search/annealing/moves.hpp"

namespace mega::cuda {

/// The jobs after a segment, which two machines that are alike may exchange.
template <class Number>
struct Suffix {
  const search::Piece<Number>* piece;  ///< The one that was last needed.
  Run jobs;                            ///< In the schedule.
};

/// One machine's rows of timing::Plant.
template <class Number>
struct MachineTables {
  const Number* durations;
  const timing::PackedSetup<Number>* setups;
  unsigned row_length;
};

/// One machine's part of a window.
template <class Number>
struct alignas(16) WindowSegment {
  [[nodiscard]] __device__ unsigned size() const { return count; }
  [[nodiscard]] __device__ JobIndex job(unsigned position) const { return cuts[position].job; }
  [[nodiscard]] __device__ JobIndex previous(unsigned cut) const { return cuts[cut].previous; }
  [[nodiscard]] __device__ JobIndex next(unsigned cut) const { return cuts[cut].job; }
  [[nodiscard]] __device__ Number end(unsigned position) const { return cuts[position + 1].time; }

  Cut<Number>* cuts;
  unsigned count;
  unsigned capacity;
  Cost cost;  ///< Of the whole machine.
  unsigned machine;
  Node<Number>* first_relinked;  ///< As SegmentQueue has it.
  MachineTables<Number> tables;

  unsigned best_count;
  Run before;  ///< In the schedule.
  Suffix<Number> suffix;
  Run best_after;
};

/// A window, as search::MoveDrawer reads it. Jobs go by their numbers in `jobs`.
template <class Steps>
struct Window {
  using Number = typename Steps::Number;
  using Segment = WindowSegment<Number>;
  /// Only the kernel for 64-bit numbers takes latest ends, as a miss has a high rate.
  using Job =
      std::conditional_t<sizeof(Number) == 8, typename Steps::Job, timing::PackedJob<Number>>;

  [[nodiscard]] __device__ bool has_setups() const {
    return Steps::kIsPlant && features.has(Feature::kSetups);
  }
  [[nodiscard]] __device__ bool has_barred_machines() const {
    return Steps::kIsPlant && features.has(Feature::kBarredMachines);
  }
  [[nodiscard]] __device__ bool has_different_machines() const {
    return Steps::kIsPlant && !interchangeable;
  }
  [[nodiscard]] __device__ bool is_wide() const { return wide; }

  [[nodiscard]] __device__ unsigned machines() const { return segment_count; }
  [[nodiscard]] __device__ Segment& operator[](unsigned number) const { return segments[number]; }
  [[nodiscard]] __device__ unsigned job_count() const { return none; }
  [[nodiscard]] static __device__ JobIndex job(unsigned number) { return number; }
  [[nodiscard]] __device__ search::Extent relatives(JobIndex job) const {
    return {jobs[job].first_relative, jobs[job].relatives};
  }
  [[nodiscard]] __device__ search::JobPlace place(JobIndex job) const {
    const auto [segment, position, first, end] = jobs[job].place;
    return {{segment, first, end}, position};
  }
  [[nodiscard]] static __device__ Number time_at(const Segment& segment, unsigned cut) {
    return segment.cuts[cut].time;
  }

  [[nodiscard]] __device__ bool allows(const Segment& segment, JobIndex job) const {
    return !Steps::kIsPlant || segment.tables.durations[jobs[job].index] > 0;
  }
  /// Only where the machine allows the job.
  [[nodiscard]] __device__ Number duration(const Segment& segment, JobIndex job) const {
    return Steps::kIsPlant ? segment.tables.durations[jobs[job].index] : jobs[job].p;
  }
  [[nodiscard]] __device__ timing::PackedSetup<Number> setup(const Segment& segment,
                                                             JobIndex previous,
                                                             JobIndex job) const {
    if (!Steps::kIsPlant || job == none) return {0, 0};
    return segment.tables
        .setups[jobs[previous].family * segment.tables.row_length + jobs[job].family];
  }
  [[nodiscard]] static __device__ Job job_on(const MachineTables<Number>& tables,
                                             const WindowJob<Number>& own) {
    Job found{};
    static_cast<timing::PackedJob<Number>&>(found) = {
        Steps::kIsPlant ? tables.durations[own.index] : own.p,
        own.release,
        own.due_from,
        own.due,
        own.alpha,
        own.beta};
    if constexpr (search::WithLatestEnd<Job>) found.latest_end = own.latest_end;
    return found;
  }

  Features features;
  bool interchangeable;
  Number miss_rate;
  Segment* segments;
  unsigned segment_count;

  bool wide;
  /// Those of the window, then `none`, and then each segment's two neighbours.
  WindowJob<Number>* jobs;
  unsigned none;
  Cut<Number>* cuts;  ///< Of all segments.
  unsigned cut_count;
};

/// The forward pass on a segment's machine from one of its cuts on, but for its queue.
template <class Steps>
class Walk {
  using Number = typename Steps::Number;

 public:
  __device__ Walk(const Window<Steps>& window, const WindowSegment<Number>& segment,
                  const Cut<Number>& from)
      : pass(from.pass),
        window_(window),
        tables_(segment.tables),
        family_(window.jobs[from.previous].family) {}

  template <class Queue>
  __device__ void append(Queue& queue, JobIndex number) {
    const WindowJob<Number>& job = window_.jobs[number];
    search::advance(queue, pass, Window<Steps>::job_on(tables_, job), setup_before(job),
                    window_.miss_rate);
    family_ = job.family;
  }

  [[nodiscard]] __device__ timing::PackedSetup<Number> setup_before(JobIndex next) const {
    return next == window_.none ? timing::PackedSetup<Number>{} : setup_before(window_.jobs[next]);
  }

  search::Pass<Number> pass;

 private:
  [[nodiscard]] __device__ timing::PackedSetup<Number> setup_before(
      const WindowJob<Number>& job) const {
    if (!Steps::kIsPlant) return {0, 0};
    return tables_.setups[family_ * tables_.row_length + job.family];
  }

  const Window<Steps>& window_;
  MachineTables<Number> tables_;
  unsigned family_;  ///< Of the last job.
};

}  // namespace mega::cuda
