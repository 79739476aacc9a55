// The cost of both sides of a V, from one bit a job. It never reads the sequence.
#if defined(MEGA_CPU_SIDE_COSTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MEGA_CPU_SIDE_COSTS_INL
#undef MEGA_CPU_SIDE_COSTS_INL
#else
#define MEGA_CPU_SIDE_COSTS_INL
#endif

#include <hwy/highway.h>

#include <cstdint>
#include <variant>

#include "backends/cpu/tables.hpp"

HWY_BEFORE_NAMESPACE();
namespace mega::cpu::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

struct SideTotals {
  Cost cost;  ///< With both sides touching the due date.
  Rate early_alpha;
};

template <class Lane>
class SideCostsIn {
 public:
  SideCostsIn(const ChunkTable<Lane>& table, std::size_t side_chunks)
      : table_(table), side_chunks_(side_chunks), sums_(3 * table.stride) {}

  [[nodiscard]] std::size_t stride() const { return table_.stride; }

  HWY_INLINE SideTotals operator()(const std::uint16_t* chosen) {
    sum_chunks(chosen);
    const SideTotals early = join_chunks(0);
    return {early.cost + join_chunks(side_chunks_).cost, early.early_alpha};
  }

 private:
  using Tag = hn::CappedTag<Lane, kMaxLanes>;

  static HWY_INLINE hn::Vec<Tag> load_words(const std::uint16_t* words) {
    const auto narrow = hn::LoadU(hn::Rebind<std::uint16_t, Tag>(), words);
    if constexpr (sizeof(Lane) == 2) {
      return narrow;
    } else if constexpr (sizeof(Lane) == 4) {
      return hn::PromoteTo(Tag(), narrow);
    } else {
      return hn::PromoteTo(Tag(), hn::PromoteTo(hn::Rebind<std::uint32_t, Tag>(), narrow));
    }
  }

  // Each lane takes one chunk of 16 jobs and sums its cost, `outer` and `inner` as if no job came
  // before the chunk. So no prefix sum has to cross lanes.
  HWY_INLINE void sum_chunks(const std::uint16_t* chosen) {
    const Tag d;
    const std::size_t stride = table_.stride;
    for (std::size_t chunk = 0; chunk < 2 * side_chunks_; chunk += hn::Lanes(d)) {
      const auto words = load_words(chosen + chunk);
      auto bit = hn::Set(d, 1);
      auto outer = hn::Zero(d);
      auto inner = hn::Zero(d);
      auto cost = hn::Zero(d);
      for (std::size_t step = 0, at = chunk; step < kChunkJobs; ++step, at += stride) {
        const auto on_side = hn::TestBit(words, bit);
        const auto job_outer = hn::LoadU(d, &table_.outer[at]);
        const auto job_cost = hn::Add(hn::Mul(job_outer, inner), hn::LoadU(d, &table_.own[at]));
        cost = hn::IfThenElse(on_side, hn::Add(cost, job_cost), cost);
        outer = hn::IfThenElse(on_side, hn::Add(outer, job_outer), outer);
        inner = hn::IfThenElse(on_side, hn::Add(inner, hn::LoadU(d, &table_.inner[at])), inner);
        bit = hn::Add(bit, bit);
      }
      hn::StoreU(cost, d, &sums_[chunk]);
      hn::StoreU(outer, d, &sums_[stride + chunk]);
      hn::StoreU(inner, d, &sums_[2 * stride + chunk]);
    }
  }

  // Adds one side's chunks, each corrected by its `outer` times the `inner` of all before it.
  [[nodiscard]] HWY_INLINE SideTotals join_chunks(std::size_t first) const {
    const Lane* costs = &sums_[first];
    const Lane* outers = costs + table_.stride;
    const Lane* inners = outers + table_.stride;
    std::uint64_t cost = 0;
    std::uint64_t inner = 0;
    for (std::size_t chunk = 0; chunk < side_chunks_; ++chunk) {
      cost += costs[chunk] + outers[chunk] * inner;
      inner += inners[chunk];
    }
    return {static_cast<Cost>(cost), static_cast<Rate>(inner)};
  }

  const ChunkTable<Lane>& table_;
  std::size_t side_chunks_;
  Aligned<Lane> sums_;
};

/// In the lanes of the problem's table. They are chosen by a branch, since an engine for each width
/// would take three times as long to compile.
class SideCosts {
 public:
  explicit SideCosts(const Tables& tables)
      : any_(std::visit(
            [&](const auto& table) { return Any(SideCostsIn(table, tables.side_chunks)); },
            tables.chunks)) {}

  [[nodiscard]] std::size_t stride() const {
    return std::visit([](const auto& costs) { return costs.stride(); }, any_);
  }

  /// Bit i of word c says whether job i of chunk c is on its order's side.
  HWY_INLINE SideTotals operator()(const std::uint16_t* chosen) {
    auto* const narrow = std::get_if<0>(&any_);
    return HWY_LIKELY(narrow != nullptr) ? (*narrow)(chosen) : in_wide_lanes(chosen);
  }

 private:
  using Any = std::variant<SideCostsIn<std::uint16_t>, SideCostsIn<std::uint32_t>,
                           SideCostsIn<std::uint64_t>>;

  HWY_NOINLINE SideTotals in_wide_lanes(const std::uint16_t* chosen) {
    return any_.index() == 1 ? std::get<1>(any_)(chosen) : std::get<2>(any_)(chosen);
  }

  Any any_;
};

}  // namespace mega::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
