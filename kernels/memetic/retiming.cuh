#pragma once

#include "memetic/queues.cuh"
#include "memetic/window.cuh"

namespace mega::cuda {

inline constexpr unsigned kHalfWarp = kWarpThreads / 2;

/// The exact timing of two segments at once, each by half of the warp. Both halves make every call.
/// A half that has no segment is not `active`, and changes nothing.
template <class Steps>
class Retiming {
  using Number = typename Steps::Number;

 public:
  __device__ Retiming(const Window<Steps>& window, unsigned number, bool active)
      : half_(kHalfWarp),
        window_(window),
        number_(number),
        segment_(window[number]),
        active_(active) {}

  /// After a change of the jobs from this cut on. Returns by how much the machine's
  /// cost has risen. It leaves the tangents and times as they were, and ends in a barrier.
  __device__ Cost forward(unsigned cut) {
    Cut<Number>* at = segment_.cuts + cut;
    if (active_) unlink_later_nodes(at->first_later);
    SubwarpTeam::sync();
    if (active_ && half_.member == 0) {
      SegmentQueue<Number> queue{at->top, at->first_later, segment_.first_relinked};
      Walk walk(window_, segment_, *at);
#pragma unroll 1
      for (const Cut<Number>* const end = segment_.cuts + segment_.count; at != end;) {
        const JobIndex job = at++->job;
        walk.append(queue, job);
        at->top = queue.node;
        at->pass = walk.pass;
        at->first_later = queue.first_later;
        at->previous = job;
      }
      segment_.first_relinked = queue.first_relinked;
      junction_ = search::meet(queue, walk.pass, walk.setup_before(at->job), segment_.suffix.piece);
    }
    const Cost rise = active_ && half_.member == 0 ? junction_.cost - segment_.cost : 0;
    SubwarpTeam::sync();
    return half_.from_member(rise, 0);
  }

  /// After forward(), brings all else up to date. It ends in a barrier.
  __device__ void backward() {
    const unsigned size = active_ ? segment_.count : 0;
    Cut<Number>* const cuts = segment_.cuts;
    if (active_ && half_.member == 0) {
      const search::Piece<Number>* const piece =
          segment_.suffix.piece->before(junction_.suffix_start);
      cuts[size].rest = search::tangents_at(piece, junction_.suffix_start);
      cuts[0].time = 0;
      segment_.suffix.piece = piece;
      segment_.cost = junction_.cost;
    }
    Number idle_after = half_.from_member(junction_.idle, 0);
    SubwarpTeam::sync();
    // Member 0 has the last position, so each scan runs back through the jobs.
#pragma unroll 1
    for (unsigned done = 0; SubwarpTeam::any(done < size); done += kHalfWarp) {
      const bool has_job = done + half_.member < size;
      idle_after = time_tile(has_job ? size - 1 - done - half_.member : 0, has_job, idle_after);
      SubwarpTeam::sync();
    }
    if (window_.has_setups()) note_batches(size);
  }

 private:
  /// x → max(least, x + add)
  struct Slope {
    Number least;
    Number add;
  };

  __device__ void unlink_later_nodes(const Node<Number>* first_later) const {
#pragma unroll 1
    for (Node<Number>* node = segment_.first_relinked + half_.member; node < first_later;
         node += kHalfWarp) {
      while (node->below >= first_later) node->below = node->below->below;
    }
  }

  /// Each member's slope is that of the member below after its own map, unless it `starts`.
  [[nodiscard]] __device__ Number along(Slope own, bool starts) const {
    const unsigned below = __clz(static_cast<int>(half_.flags(starts) << (31 - half_.member)));
#pragma unroll
    for (unsigned step = 1; step < kHalfWarp; step *= 2) {
      const Slope before{half_.from_below(own.least, step), half_.from_below(own.add, step)};
      if (step <= below) own = {std::max(own.least, before.least + own.add), own.add + before.add};
    }
    return own.least;
  }

  /// Returns the last member's idle time.
  __device__ Number time_tile(unsigned position, bool has_job, Number idle_after) const {
    Cut<Number>* const at = segment_.cuts + position;
    const bool is_first = half_.member == 0;
    typename Window<Steps>::Job job{};
    search::Pass<Number> pass{};
    search::Tangents<Number> after{};
    Number idle = 0;
    if (has_job) {
      job = window_.job_on(segment_.tables, window_.jobs[at->job]);
      pass = at[1].pass;
      idle = std::min(std::max(at[1].top.point.idle, pass.floor), idle_after);
      if (is_first) after = at[1].rest;
      after.cost += window_.setup(segment_, at->job, at[1].job).cost;
    }
#pragma unroll
    for (unsigned step = 1; step < kHalfWarp; step *= 2)
      idle = std::min(idle, half_.from_below(idle, step));
    const Number next_idle = half_.from_below(idle);
    const bool idles_after = idle < (is_first ? idle_after : next_idle);
    const Number end = pass.work + idle;
    const Number start = end - job.p;

    const Cost own = job.cost(end) + search::miss_cost(job, end, window_.miss_rate) + after.cost;
    const Number sooner = search::slope_after(job, end - 1, window_.miss_rate);
    const Number later = search::slope_after(job, end, window_.miss_rate);
    const bool waits = start == job.release;
    // The jobs after idle time would not gain by starting sooner, so `saving` needs no new start
    // there.
    const search::Tangents<Number> rest{
        half_.sum_up_to(own),
        along({waits || !is_first ? 0 : std::max<Number>(after.saving + sooner, 0), sooner},
              is_first || waits),
        along(
            {idles_after || is_first ? std::max<Number>((idles_after ? 0 : after.price) + later, 0)
                                     : 0,
             later},
            is_first || idles_after),
        start};
    if (has_job) {
      at->rest = rest;
      at[1].time = end;
      if (position == 0) at->time = start;
      const auto k = static_cast<Gene>(position);
      window_.jobs[at->job].place = {static_cast<Gene>(number_), k, k, static_cast<Gene>(k + 1)};
    }
    return half_.from_member(idle, kHalfWarp - 1);
  }

  /// Gives each job the ends of its batch. The last job of a batch tells all of them.
  __device__ void note_batches(unsigned size) const {
    const Cut<Number>* const cuts = segment_.cuts;
    unsigned carried = 0;  // Where the last batch so far begins.
#pragma unroll 1
    for (unsigned cut = half_.member + 1; SubwarpTeam::any(cut - half_.member <= size);
         cut += kHalfWarp) {
      bool is_edge = cut == size;
      if (cut < size) {
        const JobIndex previous = cuts[cut].previous;
        const JobIndex job = cuts[cut].job;
        const auto setup = window_.setup(segment_, previous, job);
        is_edge = (setup.time | setup.cost) != 0 &&
                  window_.jobs[previous].family != window_.jobs[job].family;
      }
      const unsigned edges = half_.flags(is_edge);
      const auto last_of = [&](unsigned some) {
        return some == 0 ? carried : cut - half_.member + 31 - __clz(static_cast<int>(some));
      };
      const unsigned first = last_of(edges & (bit_of(half_.member) - 1));
#pragma unroll 1
      for (unsigned k = first; is_edge && cut - first > 1 && k < cut; ++k) {
        auto& place = window_.jobs[cuts[k].job].place;
        place.batch_first = static_cast<Gene>(first);
        place.batch_end = static_cast<Gene>(cut);
      }
      carried = last_of(edges);
    }
    SubwarpTeam::sync();
  }

  SubwarpTeam half_;
  const Window<Steps>& window_;
  unsigned number_;
  WindowSegment<Number>& segment_;
  bool active_;
  search::Junction<Number> junction_{};  ///< Member 0's.
};

}  // namespace mega::cuda
