#include "backends/cpu/ranked_pool.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "model/int128.hpp"

#include "backends/cpu/row_engine.hpp"

namespace mega::cpu {
namespace {

static_assert(std::endian::native == std::endian::little &&
                  sizeof(ga::Member) == sizeof(hwy::uint128_t),
              "members are sorted as 128-bit keys");

/// The order of ga::ranks_before as one integer. It compares without a branch, and in a merge that
/// branch would be mispredicted half of the time.
Int128 rank_key(const ga::Member& member) { return Int128{member.cost} << 32 | member.fingerprint; }

/// By rank, and then by number.
void sort_children(const hwy::Sorter& sorter, ga::Member* children, std::uint32_t count) {
  if (has_vector_unit()) {  // Without one, Highway's sort aborts.
    sorter(reinterpret_cast<hwy::uint128_t*>(children), count, hwy::SortAscending());
  } else {
    std::stable_sort(children, children + count, ga::ranks_before);
  }
}

/// Merges `members` with the sorted children, which are stored from out[member_count] on. Writing
/// from out[0] never overtakes a child that is still unread. Members win ties. Returns the number
/// of distinct individuals in the result.
std::uint32_t merge_forward(const ga::Member* members, std::uint32_t member_count, ga::Member* out,
                            std::uint32_t child_count) {
  const ga::Member* const members_end = members + member_count;
  const ga::Member* children = out + member_count;
  const ga::Member* const end = children + child_count;
  ga::Member* next = out;
  while (members != members_end && children != end) {
    const bool take_child = rank_key(*children) < rank_key(*members);
    *next++ = *(take_child ? children : members);
    children += take_child ? 1 : 0;
    members += take_child ? 0 : 1;
  }
  std::copy(members, members_end, next);

  std::uint32_t distinct = 0;
  for (Int128 previous = -1; out != end; ++out) {
    distinct += rank_key(*out) != std::exchange(previous, rank_key(*out)) ? 1 : 0;
  }
  return distinct;
}

}  // namespace

RankedPool::RankedPool(std::uint32_t size, Duplicates duplicates, double h, unsigned threads)
    : size_(size),
      keep_copies_(duplicates == Duplicates::kKeep),
      h_(h),
      members_(size),
      children_(size),
      merged_(2 * std::size_t{size}),
      spare_(size),
      wheel_(size),
      segments_(threads) {
  std::iota(spare_.data(), spare_.data() + size, size);
}

ga::Statistics RankedPool::replace(std::uint32_t children, ThreadPool& workers) {
  cut_segments();
  workers.for_each(segments_, [&](Segment& segment) { merge(segment, children); });

  std::uint32_t preferred = 0;
  for (Segment& segment : segments_) {
    segment.preferred_before = preferred;
    preferred += keep_copies_ ? segment.merged.count : segment.distinct;
  }
  // The first members come from the upper half of the pool, which leaves the lower half spare.
  if (held_ == 0) std::iota(spare_.data(), spare_.data() + size_, 0);
  const std::uint32_t candidates = held_ + children;
  held_ = std::min(size_, candidates);
  const ga::Quota quota = ga::Quota::of(held_, preferred);
  workers.for_each(segments_, [&](Segment& segment) { select(segment, quota, candidates); });

  ga::Statistics statistics{members_[0].cost, {}, 0, held_, 0};
  for (const Segment& segment : segments_) {
    statistics.sum = statistics.sum + segment.sum;
    statistics.distinct += segment.distinct_survivors;
  }
  admission_cost_ = quota.others == 0 ? members_[held_ - 1].cost : kCostLimit;
  build_wheel(statistics.sum, workers);
  return statistics;
}

void RankedPool::cut_segments() {
  std::uint32_t first = 0;
  for (std::size_t index = 1; index <= segments_.size(); ++index) {
    auto end = std::max(first, static_cast<std::uint32_t>(held_ * index / segments_.size()));
    if (held_ > 0) end = std::max(end, 1U);
    while (end < held_ && ga::is_copy(members_[end - 1], members_[end])) ++end;
    segments_[index - 1].members = {first, end - first};
    first = end;
  }
}

// A segment takes the children that rank after the previous segment's last member, up to its own
// last member. Children that cost too much to survive are not sorted at all. The last segment only
// appends their row numbers, so that select() frees those rows.
void RankedPool::merge(Segment& segment, std::uint32_t children) {
  const ga::Range own = segment.members;
  const Int128 too_costly = Int128{admission_cost_ + 1} << 32;
  const Int128 lowest = own.first == 0 ? 0 : rank_key(members_[own.first - 1]) + 1;
  const Int128 beyond = &segment == &segments_.back() ? too_costly
                        : own.end() == 0              ? 0
                                                      : rank_key(members_[own.end() - 1]) + 1;
  std::uint32_t ahead = 0;
  std::uint32_t within = 0;
  for (std::uint32_t i = 0; i < children; ++i) {
    const Int128 key = rank_key(children_[i]);
    ahead += key < lowest ? 1 : 0;
    within += key < beyond ? 1 : 0;
  }
  within -= ahead;
  segment.merged = {own.first + ahead, own.count + within};

  ga::Member* const out = &merged_[segment.merged.first];
  ga::Member* const own_children = out + own.count;
  for (std::uint32_t i = 0, found = 0; found < within; ++i) {
    const Int128 key = rank_key(children_[i]);
    own_children[found] = children_[i];
    found += static_cast<std::uint32_t>(key >= lowest) & static_cast<std::uint32_t>(key < beyond);
  }
  sort_children(segment.sorter, own_children, within);
  for (std::uint32_t i = 0; i < within; ++i) own_children[i].slot = spare_[own_children[i].slot];
  segment.distinct = merge_forward(members_.data() + own.first, own.count, out, within);

  if (&segment != &segments_.back()) return;
  for (std::uint32_t i = 0, rank = segment.merged.end(); rank < held_ + children; ++i) {
    merged_[rank].slot = spare_[i];
    rank += rank_key(children_[i]) >= too_costly ? 1 : 0;
  }
}

void RankedPool::select(Segment& segment, const ga::Quota& quota, std::uint32_t candidates) {
  const std::uint32_t first =
      quota.survivors_before(segment.merged.first, segment.preferred_before);
  std::uint32_t survivors = first;
  std::uint32_t preferred = segment.preferred_before;
  std::uint32_t distinct = 0;
  ga::CostSum sum{};
  Int128 previous = -1;
  for (std::uint32_t rank = segment.merged.first; rank < segment.merged.end(); ++rank) {
    const ga::Member candidate = merged_[rank];
    const bool original = rank_key(candidate) != std::exchange(previous, rank_key(candidate));
    if (quota.admits(rank, preferred, original || keep_copies_)) {
      members_[survivors++] = candidate;
      distinct += original ? 1 : 0;
      sum = sum + ga::CostSum::of(candidate.cost);
    } else {
      spare_[rank - survivors] = candidate.slot;
    }
    preferred += original || keep_copies_ ? 1 : 0;
  }
  segment.survivors = {first, survivors - first};
  segment.distinct_survivors = distinct;
  segment.sum = sum;

  if (&segment != &segments_.back()) return;
  for (std::uint32_t rank = segment.merged.end(); rank < candidates; ++rank) {
    spare_[rank - held_] = merged_[rank].slot;
  }
}

void RankedPool::build_wheel(const ga::CostSum& sum, ThreadPool& workers) {
  const ga::Fitness fitness(h_, sum);
  workers.for_each(segments_, [&](Segment& segment) {
    std::uint64_t total = 0;
    for (std::uint32_t rank = segment.survivors.first; rank < segment.survivors.end(); ++rank) {
      wheel_[rank] = total += fitness(members_[rank].cost);
    }
    segment.fitness_before = total;
  });
  std::uint64_t total = 0;
  for (Segment& segment : segments_) total += std::exchange(segment.fitness_before, total);
  workers.for_each(segments_, [&](const Segment& segment) {
    const std::uint64_t before = segment.fitness_before;
    if (before == 0) return;
    for (std::uint32_t rank = segment.survivors.first; rank < segment.survivors.end(); ++rank) {
      wheel_[rank] += before;
    }
  });
}

}  // namespace mega::cpu
