#pragma once

#include "memetic/retiming.cuh"

namespace mega::cuda {

/// A child's schedule, and the windows that are opened on it. Each public step but the last ends in
/// a barrier.
template <class Steps>
class Windows {
  using Number = typename Steps::Number;
  using Point = timing::Breakpoint<Number>;
  using Segment = WindowSegment<Number>;
  using Job = typename Window<Steps>::Job;

 public:
  __device__ Windows(const MemeticContext& context, const Steps& steps, Window<Steps>& window,
                     Progress& progress)
      : context_(context),
        steps_(steps),
        window_(window),
        progress_(progress),
        child_(context, context.tasks[blockIdx.x].slot) {}

  /// Notes in the progress which window comes at this move, as search::Annealer chooses it.
  __device__ void choose(std::uint32_t move) const {
    const search::Annealing& plan = progress_.plan;
    const unsigned count = window_.machines();
    Gene* const machines = scratch<Gene>(context_.layout.machines);
    search::Dice dice = plan.dice(search::Annealing::kWindows, move);
    const Time moment =
        child_.ends[scratch<Gene>(context_.layout.movable)[dice.below(progress_.movable)]];
    const search::Reach reach(dice, count, context_.n, window_.has_setups());
#pragma unroll 1
    for (unsigned number = 0; warp_.member == 0 && count < context_.machines && number < count;
         ++number) {
      dice = dice.again();
      std::swap(machines[number], machines[number + dice.below(context_.machines - number)]);
    }
    Warp::sync();
    search::Extent extent{};
    unsigned length = 0;
    if (warp_.member < count) {
      const Run run = child_.run_of(machines[warp_.member]);
      length = run.end - run.first;
      extent = plan.extent(
          length, [&](unsigned k) { return child_.ends[child_.jobs[run.first + k]]; }, moment,
          reach);
      progress_.extents[warp_.member] = extent;
      progress_.capacities[warp_.member] = extent.size + search::tuning::kGrowth;
    }
    const std::uint32_t end =
        plan.end_of_window(move, warp_.sum(extent.size), warp_.sum(length), reach);
    if (warp_.member == 0) {
      progress_.window_first = move;
      progress_.window_end = end;
      progress_.is_wide = reach.widening > 1;
    }
    Warp::sync();
  }

  /// Opens the window that the progress has, in `shared` if it fits.
  __device__ void open(std::byte* shared) const {
    const unsigned number = warp_.member;
    const bool has_segment = number < window_.machines();
    Segment segment{};
    search::Pass<Number> pass{};
    Points points{};
    if (has_segment) {
      segment = locate(number);
      points = time_prefix(segment, pass);
      find_suffix_cost(segment);
    }
    const Prefix<unsigned> cuts = warp_.scan(has_segment ? segment.capacity + 1 : 0);
    const Prefix<unsigned> nodes =
        warp_.scan(has_segment ? points.count + 1 + context_.points_per_job * segment.capacity : 0);
    window_.wide = progress_.is_wide;
    window_.none = warp_.sum(segment.count);
    window_.cut_count = cuts.total;
    const unsigned jobs = window_.none + 1 + 2 * window_.machines();
    const bool fits = window_bytes<Number>(jobs, cuts.total, nodes.total) <= context_.shared_bytes;
    window_.jobs = reinterpret_cast<WindowJob<Number>*>(
        fits ? shared : scratch<std::byte>(context_.layout.window));
    window_.cuts = reinterpret_cast<Cut<Number>*>(window_.jobs + jobs);
    if (has_segment) {
      segment.cuts = window_.cuts + cuts.before;
      segment.cuts[0].pass = pass;
      link(points, reinterpret_cast<Node<Number>*>(window_.cuts + cuts.total) + nodes.before,
           segment);
      note_neighbours(segment, number);
      window_[number] = segment;
    }
    number_jobs();
#pragma unroll 1
    for (unsigned first = 0; first < window_.machines(); first += 2) {
      const unsigned own = first + warp_.member / kHalfWarp;
      Retiming<Steps> timing(window_, min(own, window_.machines() - 1), own < window_.machines());
      timing.forward(0);
      timing.backward();
    }
  }

  /// Keeps the window's present jobs as those of the best schedule.
  __device__ void note_best() const {
    warp_.for_each(0, window_.cut_count,
                   [&](unsigned i) { window_.cuts[i].best_job = window_.cuts[i].job; });
    warp_.for_each(0, window_.machines(), [&](unsigned number) {
      window_[number].best_count = window_[number].count;
      window_[number].best_after = window_[number].suffix.jobs;
    });
    Warp::sync();
  }

  /// Writes the window into the schedule, and notes in the progress where it now lies.
  __device__ void close(bool has_best) const {
    const DeviceSchedule spare = schedule_at(context_.layout.spare);
#pragma unroll 1
    for (unsigned turn = has_best ? 0 : 1; turn < 2; ++turn)
      write(turn == 0 ? schedule_at(context_.layout.best) : spare, turn == 0);
    Warp::sync();
    child_.assign(warp_, spare);
    for_each_position([&](const Segment& segment, unsigned k) {
      child_.ends[window_.jobs[segment.job(k)].index] = segment.end(k);
    });
    warp_.for_each(0, window_.machines(), [&](unsigned number) {
      progress_.extents[number].size = window_[number].count;
    });
    Warp::sync();
  }

  __device__ void return_to_best() const {
    child_.assign(warp_, schedule_at(context_.layout.best));
  }

 private:
  /// The prefix's breakpoints, falling.
  struct Points {
    const Point* first;
    unsigned count;
  };

  template <class T>
  [[nodiscard]] __device__ T* scratch(std::size_t offset) const {
    return scratch_at<T>(context_, offset);
  }
  [[nodiscard]] __device__ DeviceSchedule schedule_at(std::size_t offset) const {
    return {context_, scratch<Gene>(offset)};
  }

  /// Half of the warp takes each segment.
  template <class Work>
  __device__ void for_each_position(Work work) const {
#pragma unroll 1
    for (unsigned number = warp_.member / kHalfWarp; number < window_.machines(); number += 2) {
      const Segment& segment = window_[number];
#pragma unroll 1
      for (unsigned k = warp_.member % kHalfWarp; k < segment.count; k += kHalfWarp)
        work(segment, k);
    }
  }

  [[nodiscard]] __device__ Segment locate(unsigned number) const {
    Segment segment{};
    segment.machine = scratch<Gene>(context_.layout.machines)[number];
    const Run run = child_.run_of(segment.machine);
    const search::Extent extent = progress_.extents[number];
    segment.count = extent.size;
    segment.capacity = progress_.capacities[number];
    segment.before = {run.first, run.first + extent.first};
    segment.suffix.jobs = {segment.before.end + extent.size, run.end};
    if constexpr (Steps::kIsPlant) {
      const auto& entry = steps_.machines[segment.machine];
      segment.tables = {steps_.durations + entry.durations, steps_.setups + entry.setups,
                        entry.row_length};
    }
    return segment;
  }

  __device__ Points time_prefix(const Segment& segment, search::Pass<Number>& pass) const {
    const unsigned machine = segment.machine;
    const unsigned part = part_for(segment.before.first, machine);
    // The prefix's part of the pieces is free.
    auto* const points =
        reinterpret_cast<Point*>(scratch<search::Piece<Number>>(context_.layout.pieces) + part);
    unsigned count = 0;
    pass = {0, steps_.available_from(machine), 0};
    const auto [first, end] = segment.before;
    const Gene* const jobs = child_.jobs + first;
    timing::with_queue(end - first, scratch<Point>(context_.layout.heap) + part, {-1, 0},
                       [&, size = end - first](auto& queue) {
                         JobIndex previous = timing::kNoPrevious;
#pragma unroll 1
                         for (const Gene* job = jobs; job != jobs + size; previous = *job++)
                           search::advance(queue, pass, Job(steps_.job(machine, *job)),
                                           steps_.setup(machine, previous, *job),
                                           window_.miss_rate);
                         for (; queue.top().idle > pass.floor; queue.pop())
                           points[count++] = queue.top();
                       });
    return {points, count};
  }

  __device__ void find_suffix_cost(Segment& segment) const {
    const auto [first, end] = segment.suffix.jobs;
    const unsigned machine = segment.machine;
    const Gene* const jobs = child_.jobs + first;
    const unsigned part = part_for(first, machine) + 2;
    auto* const pieces = scratch<search::Piece<Number>>(context_.layout.pieces) + part;
    search::find_pieces(
        end - first, [&](unsigned i) { return Job(steps_.job(machine, jobs[i])); },
        [&](unsigned i) { return steps_.setup(machine, jobs[i], jobs[i + 1]); }, window_.miss_rate,
        scratch<Point>(context_.layout.heap) + part, pieces);
    segment.suffix.piece = pieces;
  }

  /// Makes the queue of the segment's first cut. Its lowest node is below every floor.
  static __device__ void link(Points points, Node<Number>* node, Segment& segment) {
    *node = {{-1, 0}, node};
#pragma unroll 1
    for (unsigned i = points.count; i-- > 0; ++node) node[1] = {points.first[i], node};
    segment.cuts[0].top = *node;
    segment.cuts[0].first_later = segment.first_relinked = node + 1;
  }

  [[nodiscard]] __device__ unsigned family_of(JobIndex job) const {
    if constexpr (Steps::kIsPlant) return steps_.extras[job + 1].family;
    return 0;
  }

  /// Only their families matter.
  __device__ void note_neighbours(const Segment& segment, unsigned number) const {
    const unsigned previous = window_.none + 1 + 2 * number;
    const bool has_next = segment.suffix.jobs.first < segment.suffix.jobs.end;
    window_.jobs[previous].family =
        family_of(segment.before.first < segment.before.end ? child_.jobs[segment.before.end - 1]
                                                            : timing::kNoPrevious);
    if (has_next)
      window_.jobs[previous + 1].family = family_of(child_.jobs[segment.suffix.jobs.first]);
    segment.cuts[0].previous = previous;
    segment.cuts[segment.count].job = has_next ? previous + 1 : window_.none;
  }

  /// A job's number is how many of the window's come before it in the order by family.
  __device__ void number_jobs() const {
    struct Marks {
      unsigned bits;
      unsigned before;
    };
    auto* const marks = scratch<Marks>(context_.layout.marks);
    const unsigned words = context_.n / 32 + 1;
    const auto index_at = [&](const Segment& segment, unsigned k) {
      return child_.jobs[segment.before.end + k];
    };
    warp_.for_each(0, words, [&](unsigned i) { marks[i].bits = 0; });
    Warp::sync();
    for_each_position([&](const Segment& segment, unsigned k) {
      const unsigned rank = context_.ranks[index_at(segment, k)].rank;
      atomicOr(&marks[rank / 32].bits, bit_of(rank));
    });
    Warp::sync();
#pragma unroll 1
    for (unsigned i = warp_.member, passed = 0; i - warp_.member < words; i += kWarpThreads) {
      const Prefix<unsigned> marked = warp_.scan<unsigned>(i < words ? __popc(marks[i].bits) : 0);
      if (i < words) marks[i].before = passed + marked.before;
      passed += marked.total;
    }
    Warp::sync();
    const auto marked_below = [&](unsigned rank) {
      return marks[rank / 32].before + __popc(marks[rank / 32].bits & (bit_of(rank) - 1));
    };
    for_each_position([&](const Segment& segment, unsigned k) {
      const JobIndex index = index_at(segment, k);
      const FamilyRank rank = context_.ranks[index];
      const Job job = steps_.job(segment.machine, index);
      WindowJob<Number>& own = window_.jobs[segment.cuts[k].job = marked_below(rank.rank)];
      own = {job.due_from, job.due,          job.alpha, job.beta, job.p, job.release,
             index,        family_of(index), {},        0,        0,     0};
      if constexpr (search::WithLatestEnd<Job>) own.latest_end = job.latest_end;
      if (!window_.has_setups()) return;
      own.first_relative = static_cast<Gene>(marked_below(rank.first));
      own.relatives = static_cast<Gene>(marked_below(rank.end) - own.first_relative);
    });
  }

  __device__ void write(const DeviceSchedule& to, bool best) const {
    const unsigned own_machine =
        warp_.member < window_.machines() ? window_[warp_.member].machine : ~0U;
    unsigned out = 0;
    const auto copy = [&](Run run) {
      warp_.copy(child_.jobs + run.first, to.jobs + out, run.end - run.first);
      out += run.end - run.first;
    };
#pragma unroll 1
    for (unsigned machine = 0; machine < context_.machines; ++machine) {
      if (warp_.member == 0) to.firsts[machine] = static_cast<Gene>(out);
      Run last = child_.run_of(machine);
      if (const unsigned found = warp_.flags(own_machine == machine); found != 0) {
        const Segment& segment = window_[__ffs(static_cast<int>(found)) - 1];
        const unsigned count = best ? segment.best_count : segment.count;
        copy(segment.before);
        warp_.for_each(0, count, [&](unsigned k) {
          const Cut<Number>& cut = segment.cuts[k];
          to.jobs[out + k] = static_cast<Gene>(window_.jobs[best ? cut.best_job : cut.job].index);
        });
        out += count;
        last = best ? segment.best_after : segment.suffix.jobs;
      }
      copy(last);
    }
    if (warp_.member == 0) to.firsts[context_.machines] = static_cast<Gene>(out);
  }

  Warp warp_;
  const MemeticContext& context_;
  const Steps& steps_;
  Window<Steps>& window_;
  Progress& progress_;
  DeviceIndividual child_;
};

}  // namespace mega::cuda
