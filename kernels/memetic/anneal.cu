// search::Annealer in a warp. Lanes k and 16 + k draw move k of the next 16, and each bounds it on
// one of its machines. Few moves pass their bound and then fail, so the first that passes is made
// and timed exactly, and undone if it costs too much. All later moves are then drawn again.

#include "grid.cuh"
#include "memetic/opening.cuh"

namespace mega::cuda {

/// What a move makes of one segment: its jobs before the cut, then up to three blocks of `source`,
/// and then all of `rest` from a cut on.
struct Splice {
  /// For the move's first machine, or else its second. A move within one has nothing for that.
  __device__ Splice(const search::Exchange& move, bool is_second) {
    const auto& [one, other, with_suffixes] = move;
    const bool is_within = one.segment == other.segment;
    const search::Stretch own = is_second ? other : one;
    const search::Stretch taken = is_second ? one : other;
    exists = !is_within || !is_second;
    segment = own.segment;
    cut = own.first;
    source = taken.segment;
    first = taken.first;
    first_length = with_suffixes ? 0 : taken.size();
    length = is_within ? other.end - one.first : first_length;
    second_end = length - one.size();
    second_shift = one.end - first_length;
    rest = with_suffixes ? taken.segment : own.segment;
    rest_from = with_suffixes ? taken.first : is_within ? other.end : own.end;
  }

  /// The position in `source` of job t of the blocks.
  [[nodiscard]] __device__ unsigned position(unsigned t) const {
    return t + (t < first_length ? first : t < second_end ? second_shift : cut - second_end);
  }

  bool exists;
  unsigned segment;
  unsigned cut;
  unsigned source;
  unsigned length;  ///< Of all blocks.
  unsigned first;
  unsigned first_length;
  unsigned second_end;
  unsigned second_shift;
  unsigned rest;
  unsigned rest_from;
};

template <class Steps>
class WarpAnnealer {
  using Number = typename Steps::Number;
  using Point = timing::Breakpoint<Number>;
  using Segment = WindowSegment<Number>;

 public:
  __device__ WarpAnnealer(const MemeticContext& context, const Steps& steps, Window<Steps>& window,
                          Point* lane_points)
      : half_(kHalfWarp),
        context_(context),
        progress_(context.progress[blockIdx.x]),
        window_(window),
        windows_(context, steps, window, progress_),
        lane_points_(lane_points + threadIdx.x),
        change_(progress_.change),
        best_change_(progress_.best_change),
        is_best_(progress_.is_best) {}

  /// Goes on to the annealing's end, or until the launch has lasted long enough. Closing a window
  /// and opening it again changes no move.
  __device__ void run(std::byte* shared_window) {
    const std::uint32_t moves = progress_.plan.moves;
    std::uint32_t move = progress_.move;
    if (move == moves) return;
    unsigned long long deadline = 0;
#pragma unroll 1
    do {
      if (move == progress_.window_end) windows_.choose(move);
      windows_.open(shared_window);
      // However long opening takes, there is time for moves.
      if (deadline == 0) deadline = device_nanoseconds() + kAnnealingNanoseconds;
      found_best_ = false;
      move = window_.job_count() == 0 ? progress_.window_end : try_moves(move, deadline);
      windows_.close(found_best_);
    } while (move < moves && !Warp::any(device_nanoseconds() > deadline));

    if (move == moves && best_change_ < kCostLimit) windows_.return_to_best();
    if (threadIdx.x != 0) return;
    progress_.move = move;
    progress_.change = change_;
    progress_.best_change = best_change_;
    progress_.is_best = is_best_;
    if (move < moves) *context_.unfinished = 1;
  }

 private:
  static constexpr unsigned kJobsAStage = 3;
  static constexpr unsigned kMoreStages = Steps::kIsPlant ? 2 : 1;

  [[nodiscard]] static __device__ bool is_second() { return threadIdx.x >= kHalfWarp; }
  template <class T>
  [[nodiscard]] static __device__ T of_both(T own) {
    return own + __shfl_xor_sync(kAllLanes, own, kHalfWarp);
  }

  /// Returns the next move.
  __device__ std::uint32_t try_moves(std::uint32_t first, unsigned long long deadline) {
    const search::Annealing plan = progress_.plan;
    const std::uint32_t end = progress_.window_end;
    const search::Heat heat = plan.heat_at(progress_.window_first);
    const bool keeps_best = plan.keeps_best_from(progress_.window_first);
#pragma unroll 1
    do {
      // Moves of one kind take the same branches.
      const std::uint32_t last =
          min(min(first + kHalfWarp, end) - 1, first | (search::kMovesOfAKind - 1));
      const std::uint32_t counter = min(first + half_.member, last);
      const std::optional<search::Exchange> drawn =
          search::MoveDrawer(window_, context_.scales, plan, counter).draw();
      const Cost allowed =
          search::threshold(heat, plan.dice(search::Annealing::kThresholds, counter));
      const search::Exchange move = drawn.value_or(search::Exchange{});
      unsigned passed = pass_bounds(move, drawn && first + half_.member <= last, allowed);
      std::uint32_t next = last + 1;
#pragma unroll 1
      for (; passed != 0; passed &= passed - 1) {
        const unsigned lane = __ffs(static_cast<int>(passed)) - 1;
        if (!make({half_.from_member(move, lane), is_second()}, half_.from_member(allowed, lane),
                  keeps_best))
          continue;
        next = first + lane + 1;
        break;
      }
      first = next;
    } while (first < end && !Warp::any(device_nanoseconds() > deadline));
    return first;
  }

  /// Returns the members whose moves may raise the objective by no more than is allowed. While the
  /// first of them is in doubt, they are bounded again after a few more jobs, which is cheaper than
  /// making a move in vain.
  [[nodiscard]] __device__ unsigned pass_bounds(const search::Exchange& move, bool passes,
                                                Cost allowed) const {
    const Splice splice(move, is_second());
    const Segment& segment = window_[splice.segment];
    const Cut<Number>* const source = window_[splice.source].cuts;
    const Cut<Number>* rest = window_[splice.rest].cuts + splice.rest_from;
    const unsigned most = splice.length + window_[splice.rest].count - splice.rest_from;
    LaneQueue<Number> queue(segment.cuts[splice.cut], lane_points_);
    Walk walk(window_, segment, segment.cuts[splice.cut]);
#pragma unroll 1
    for (unsigned stage = 0, t = 0;; ++stage) {
      search::Bound<Number> rise{};
      if (passes && splice.exists) {
#pragma unroll 1
        for (const unsigned end = min(splice.length + stage * kJobsAStage, most); t < end; ++t)
          walk.append(queue, (t < splice.length ? source + splice.position(t) : rest++)->job);
        rise = search::bound_with(queue, walk.pass, walk.setup_before(rest->job), rest->rest);
        rise.cost -= segment.cost;
      }
      const Cost slack = allowed - of_both(rise.cost);
      passes = passes && slack >= 0;
      const unsigned passed = half_.flags(passes);
      if (stage == kMoreStages) return passed;
      const Cost doubt = of_both(std::max(rise.shift, -rise.shift)) * context_.scales.rate;
      if ((passed & -passed & half_.flags(doubt > slack)) == 0) return passed;
    }
  }

  /// Calls work(cut, k − first) for this half's cuts k from `first` to `last`, and ends in a
  /// barrier.
  template <class Work>
  __device__ void for_each_cut(const Splice& splice, unsigned last, Work work) const {
    Cut<Number>* const cuts = window_[splice.segment].cuts + splice.cut;
#pragma unroll 1
    for (unsigned t = half_.member; splice.exists && splice.cut + t <= last; t += kHalfWarp)
      work(cuts[t], t);
    Warp::sync();
  }

  /// Makes the move, unless it raises the objective by more than is allowed.
  __device__ bool make(const Splice& splice, Cost allowed, bool keeps_best) {
    Segment& segment = window_[splice.segment];
    const Segment& rest = window_[splice.rest];
    const bool leads = splice.exists && half_.member == 0;
    const unsigned old_count = segment.count;
    const Suffix<Number> old_suffix = segment.suffix;
    const unsigned count = splice.cut + splice.length + rest.count - splice.rest_from;
    const Suffix<Number> suffix = rest.suffix;
    const Cut<Number>* const source = window_[splice.source].cuts;
    const Cut<Number>* const after = rest.cuts + splice.rest_from - splice.length;

    for_each_cut(splice, old_count,
                 [](Cut<Number>& cut, unsigned /*t*/) { cut.old_job = cut.job; });
    if (leads) {
      segment.count = count;
      segment.suffix = suffix;
    }
    for_each_cut(splice, count, [&](Cut<Number>& cut, unsigned t) {
      cut.job = (t < splice.length ? source + splice.position(t) : after + t)->old_job;
    });

    Retiming<Steps> timing(window_, splice.segment, splice.exists);
    Cost rise = 0;
#pragma unroll 1
    for (bool is_undone = false;; is_undone = true) {
      rise = of_both(timing.forward(splice.cut));
      if (is_undone) return false;
      if (rise <= allowed) break;
      if (leads) {
        segment.count = old_count;
        segment.suffix = old_suffix;
      }
      for_each_cut(splice, old_count,
                   [](Cut<Number>& cut, unsigned /*t*/) { cut.job = cut.old_job; });
    }
    timing.backward();

    change_ += rise;
    is_best_ = (is_best_ && rise <= 0) || (keeps_best && change_ < best_change_);
    if (is_best_) {
      best_change_ = change_;
      found_best_ = true;
      windows_.note_best();
    }
    return true;
  }

  SubwarpTeam half_;
  const MemeticContext& context_;
  Progress& progress_;
  Window<Steps>& window_;
  Windows<Steps> windows_;
  Array<Point, true> lane_points_;
  Cost change_;
  Cost best_change_;
  bool is_best_;             ///< The present schedule is.
  bool found_best_ = false;  ///< In the open window.
};

template <class Steps>
__global__ void __launch_bounds__(kWarpThreads, kMostAnnealers)
    anneal_children(const __grid_constant__ MemeticContext context,
                    const __grid_constant__ Steps steps) {
  using Number = typename Steps::Number;
  __shared__ std::array<WindowSegment<Number>, search::tuning::kMostMachines> segments;
  __shared__ std::array<timing::Breakpoint<Number>, kLanePoints * kWarpThreads> lane_points;
  static_assert(sizeof segments + sizeof lane_points <= kAnnealerSharedBytes);
  Window<Steps> window{context.steps.features, context.steps.interchangeable,
                       static_cast<Number>(context.progress[blockIdx.x].plan.miss_rate),
                       segments.data(), min(context.machines, search::tuning::kMostMachines)};
  WarpAnnealer(context, steps, window, lane_points.data())
      .run(reinterpret_cast<std::byte*>(dynamic_shared()));
}

template <class Steps>
void launch_anneal(const MemeticContext& context, const Steps& steps, unsigned tasks,
                   cudaStream_t stream) {
  allow_shared_bytes(&anneal_children<Steps>, context.shared_bytes + kAnnealerSharedBytes,
                     context.shared_limit);
  anneal_children<<<tasks, kWarpThreads, context.shared_bytes, stream>>>(context, steps);
  check(cudaGetLastError(), "launching the annealing");
}

template void launch_anneal(const MemeticContext&, const timing::IdenticalMachines<std::int32_t>&,
                            unsigned, cudaStream_t);
template void launch_anneal(const MemeticContext&, const timing::Plant<std::int32_t>&, unsigned,
                            cudaStream_t);
template void launch_anneal(const MemeticContext&, const timing::Plant<std::int64_t>&, unsigned,
                            cudaStream_t);

}  // namespace mega::cuda
