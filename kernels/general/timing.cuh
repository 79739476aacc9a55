#pragma once

// The best timing is an isotonic regression of the idle times, and this finds them bit by bit from
// the top. Jobs in a row whose idle times agree so far are joined. In the round for bit b, each job
// is probed at its idle time so far plus 2ᵇ − 1, and
//
//   F = the slope of its cost there + min(0, F of the job that it is joined to)
//
// says what it and the jobs before it gain by a later end. A job gets the bit if F < 0 for it and
// for all that are joined after it. A member runs through a tile of positions as if nothing came
// before, which two sums then correct.

#include <limits>

#include "general/team_row.cuh"

namespace mega::cuda {

template <class Steps>
class TeamTiming {
  using Number = typename Steps::Number;
  static constexpr unsigned kTeam = kGeneralTeam<Steps>;
  /// Above any sum of rates, and two of it do not overflow.
  static constexpr Number kSteep = std::numeric_limits<Number>::max() / 2;

 public:
  explicit __device__ TeamTiming(const TeamRow<Steps>& row)
      : row_(row), tile_(in_register(row.plan.tile)), sweeps_(in_register(row.plan.sweeps)) {}

  /// Fills the row's ends. It needs note_machines(), and ends in a barrier.
  __device__ void run() const {
    start_without_idle_time();
    // Between rounds the ends are the probes, this far after the ends so far.
    Number ahead = 0;
    Number found = 0;  // What the jobs that are up have yet to get.
    bool is_first = true;
#pragma unroll 1
    for (unsigned bits = min(row_.plan.usual_bits + 1, row_.plan.most_bits); bits > 0;
         is_first = false) {
      const Number bit = Number{1} << (bits - 1);
      probe_all(in_register(bit - 1 - ahead), found);
      ahead = bit - 1;
      if (is_first && bits < row_.plan.most_bits && SubwarpTeam::any(has_job_up())) {
        bits = row_.plan.most_bits;
        continue;
      }
      decide();
      found = bit;
      --bits;
    }
    for_each_tile([&](unsigned first, const TileFlags& flags) {
      const unsigned up = flags.up;
      update_ends(first,
                  [&](auto k, unsigned /*gene*/, Number& end) { end += bit_from_top(up, k); });
    });
    SubwarpTeam::sync();
  }

 private:
  /// What a tile's positions would have if nothing came before them.
  struct Probed {
    unsigned negative;  ///< F < 0, with the last position in the lowest bit.
    Number last;        ///< F
    /// Of the slopes of the positions that are joined to the tile before: the sum, and the highest
    /// sum on the way.
    Number sum;
    Number peak;
  };

  /// The bits of a tile's flags that stand for no position.
  [[nodiscard]] __device__ unsigned padding() const { return ~0U >> tile_; }

  template <class Work>
  __device__ void for_each_tile(Work work) const {
    unsigned tile = row_.team.member;
#pragma unroll 1
    do {
      work(tile * tile_, row_.flags[tile]);
    } while ((tile += kTeam) < sweeps_ * kTeam);
  }

  /// Passes a value along the team: each member gives on pass(what it got). Returns what this one
  /// got. `carried` goes in at the first member, and comes out of the last.
  template <class Pass>
  __device__ Number pass_along(Number& carried, Pass pass) const {
    Number got = carried;
#pragma unroll
    for (unsigned step = 1; step < kTeam; ++step) {
      const Number given = row_.team.from_below(pass(got));
      if (row_.team.member > 0) got = given;
    }
    if (sweeps_ > 1) carried = row_.team.from_member(pass(got), kTeam - 1);
    return got;
  }

  /// Calls update(k, gene, end) for the positions first + k of a tile. For identical machines the
  /// loop is unrolled, and k is a std::integral_constant.
  template <class Update>
  __device__ void update_ends(unsigned first, Update update) const {
    if constexpr (Steps::kIsPlant) {
#pragma unroll 2
      for (unsigned k = 0; k < tile_; ++k) update(k, row_.genes[first + k], row_.ends[first + k]);
    } else {
      update_from<0>(Array<Gene, true>(&row_.genes[first]),
                     reinterpret_cast<int2*>(&row_.ends[first]), update);
    }
  }
  template <unsigned kFirst, class Update>
  __device__ void update_from(Array<Gene, true> genes, int2* ends, Update update) const {
    if (kFirst % 4 == 2 && kFirst == tile_) return;
    const uint2 two = genes.template two<kFirst>();
    int2 values = ends[kFirst / 2];
    update(std::integral_constant<unsigned, kFirst>(), two.x, values.x);
    update(std::integral_constant<unsigned, kFirst + 1>(), two.y, values.y);
    ends[kFirst / 2] = values;
    if constexpr (kFirst + 2 < kLongestTile) update_from<kFirst + 2>(genes, ends, update);
  }

  /// The ends of a machine's last job so far.
  struct Free {
    Number without_idle_time;
    Number earliest;
  };

  /// Goes on from `free` through a tile, and sets its ends and ranges. Returns a bit for each job.
  __device__ unsigned walk(unsigned first, Free& free) const {
    unsigned jobs = 0;
    JobIndex previous = row_.job_before(first);
    update_ends(first, [&](auto k, unsigned gene, Number& end) {
      const unsigned machine = row_.machine_at(first + k);
      [[maybe_unused]] Number latest = kSteep;
      if (row_.is_job(gene)) {
        typename Steps::Job job = row_.steps.job(machine, gene);
        const Number setup = row_.steps.setup(machine, previous, gene).time;
        free = {free.without_idle_time + setup + job.p,
                std::max<Number>(free.earliest + setup, +job.release) + job.p};
        if constexpr (Steps::kIsPlant) latest = job.latest_end;
        jobs |= 1U << (31 - k);
        previous = gene;
      } else {
        free.without_idle_time = free.earliest = row_.steps.available_from(machine);
        previous = timing::kNoPrevious;
      }
      end = free.without_idle_time;
      if constexpr (kHasEndRanges<Steps>)
        row_.ranges[first + k] = {free.earliest, std::max(latest, free.earliest)};
    });
    return jobs;
  }

  /// Each tile is walked from time 0 to learn what it adds, and then from its true start.
  __device__ void start_without_idle_time() const {
    const Number start = row_.steps.available_from(0);
    Free carried{start, start};
    for_each_tile([&](unsigned first, TileFlags& flags) {
      Free own{0, 0};
      const unsigned jobs = walk(first, own) | padding();
      const bool goes_on = jobs == ~0U;
      Free free{pass_along(carried.without_idle_time,
                           [&](Number got) { return own.without_idle_time + (goes_on ? got : 0); }),
                0};
      if constexpr (kHasEndRanges<Steps>) {
        free.earliest = pass_along(carried.earliest, [&](Number got) {
          return std::max<Number>(own.earliest, goes_on ? got + own.without_idle_time : 0);
        });
        walk(first, free);
      } else {
        const unsigned leading = leading_ones(jobs);
        update_ends(first, [&](auto k, unsigned /*gene*/, Number& end) {
          end += free.without_idle_time * bit_from_top(leading, k);
        });
      }
      const unsigned follow =
          jobs >> 1 | (row_.job_before(first) == timing::kNoPrevious ? 0 : 1U << 31);
      flags = {(jobs & follow) | padding(), 0, false};
    });
  }

  /// Moves the tile's probes by `shift`, and those that are up by `found` more.
  __device__ Probed probe(unsigned first, TileFlags flags, unsigned leading, Number shift,
                          Number found) const {
    Probed all{0, 0, 0, 0};
    update_ends(first, [&](auto k, unsigned gene, Number& end) {
      end = multiply_add(found, bit_from_top(flags.up, k), end + shift);
      const Number slope = slope_at(first + k, gene, end);
      all.last = multiply_add(std::min<Number>(all.last, 0), bit_from_top(flags.joined, k), slope);
      all.negative = with_sign_of(all.negative, all.last);
      all.sum = multiply_add(slope, bit_from_top(leading, k), all.sum);
      if constexpr (Steps::kIsPlant) all.sum = std::min(all.sum, +kSteep);
      all.peak = std::max(all.peak, all.sum);
    });
    return all;
  }

  /// Of the position's cost, from `end` to one unit later.
  [[nodiscard]] __device__ Number slope_at(unsigned position, unsigned gene, Number end) const {
    const auto job = row_.entry(gene);
    if constexpr (kHasEndRanges<Steps>) {
      // The jobs joined after one that is before its release are so too, so −1 is steep enough.
      const EndRange<Number> range = row_.ranges[position];
      const Number own = job.slope(end);
      return end < range.lowest ? -1 : Steps::kIsPlant && end >= range.highest ? kSteep : own;
    } else {
      return end >= job.due ? job.late_slope : job.early_slope;
    }
  }

  static __device__ unsigned leading_ones(unsigned word) {
    return ~__funnelshift_rc(~0U, 0, __clz(static_cast<int>(~word)));
  }

  /// Leaves in each tile's `up` where F < 0.
  __device__ void probe_all(Number shift, Number found) const {
    Number carried = 0;  // min(0, F)
    for_each_tile([&](unsigned first, TileFlags& flags) {
      const bool goes_on = flags.joined == ~0U;
      const unsigned leading = leading_ones(flags.joined);
      const Probed own = probe(first, flags, leading, shift, found);
      const Number last = std::min<Number>(own.last, 0);
      const Number sum = goes_on ? own.sum : kSteep;
      const Number before =
          pass_along(carried, [&](Number got) { return std::min(last, got + sum); });
      flags.up = own.negative << (32 - tile_) | padding() | (before + own.peak < 0 ? leading : 0);
      flags.is_up_before = before < 0;
    });
  }

  /// Before decide(): whether the last of some joined jobs has F < 0.
  [[nodiscard]] __device__ bool has_job_up() const {
    bool found = false;
    for_each_tile([&](unsigned /*first*/, const TileFlags& flags) {
      // The next tile knows of this one's last position.
      const unsigned up_before = flags.up >> 1 | (flags.is_up_before ? 1U << 31 : 0);
      found |= (up_before & ~flags.joined) != 0;
    });
    return found;
  }

  /// A job that is not up keeps down all that are joined before it. In a sum, the carries do the
  /// same from bit to bit: first between the tiles of a sweep, and then within each.
  __device__ void decide() const {
    unsigned carried = 0;
#pragma unroll 1
    for (unsigned sweep = sweeps_; sweep-- > 0;) {
      TileFlags& flags = row_.flags[sweep * kTeam + row_.team.member];
      const auto [joined, negative, is_up_before] = flags;
      const unsigned down = joined & ~negative;
      const auto of_team = [&](bool flag) { return __brev(row_.team.flags(flag)) >> (32 - kTeam); };
      const unsigned starting = of_team(joined + down < joined);
      const unsigned passing = of_team(joined == ~0U) | starting;
      const unsigned tiles = carries(passing, starting, carried);
      carried = tiles >> kTeam;
      const unsigned up =
          negative & ~carries(joined, down, tiles >> (kTeam - 1 - row_.team.member) & 1);
      const unsigned up_before = negative >> 1 | (is_up_before ? 1U << 31 : 0);
      flags.joined = (joined & (~up | up_before)) | padding();
      flags.up = up;
    }
  }

  /// Into each bit of a + b + first.
  static __device__ unsigned carries(unsigned a, unsigned b, unsigned first) {
    return (a + b + first) ^ a ^ b;
  }

  const TeamRow<Steps>& row_;
  unsigned tile_;
  unsigned sweeps_;
};

}  // namespace mega::cuda
