#include "backends/cpu/ranked_pool.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "problem/int128.hpp"

namespace mega::cpu {
namespace {

static_assert(std::endian::native == std::endian::little &&
                  sizeof(ga::Member) == sizeof(hwy::uint128_t),
              "members are sorted as 128-bit keys");

/// ga::ranks_before as one number: it compares without a branch, which matters where the outcome
/// is a coin toss.
Wide rank_key(const ga::Member& member) { return Wide{member.cost} << 32 | member.fingerprint; }

/// By rank, and then by number.
void sort_children(const hwy::Sorter& sorter, ga::Member* children, std::uint32_t count) {
  if (has_vector_unit()) {  // Without one, Highway's sort aborts.
    sorter(reinterpret_cast<hwy::uint128_t*>(children), count, hwy::SortAscending());
  } else {
    std::stable_sort(children, children + count, ga::ranks_before);
  }
}

/// Merges `members` with the children that wait after out[member_count], where the output reaches
/// them only as they leave. Members win ties. Returns how many of them all are distinct.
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
  for (Wide previous = -1; out != end; ++out) {
    distinct += rank_key(*out) != std::exchange(previous, rank_key(*out)) ? 1 : 0;
  }
  return distinct;
}

}  // namespace

Ladder::Ladder(std::uint32_t size, Duplicates duplicates, double h, unsigned threads)
    : size_(size),
      keep_copies_(duplicates == Duplicates::kKeep),
      h_(h),
      members_(size),
      children_(size),
      merged_(2 * std::size_t{size}),
      spare_(size),
      wheel_(size),
      bands_(threads) {
  std::iota(spare_.data(), spare_.data() + size, size);
}

ga::Statistics Ladder::replace(std::uint32_t children, Crew& crew) {
  cut_bands();
  crew.for_each(bands_, [&](Band& band) { merge(band, children); });

  std::uint32_t preferred = 0;
  for (Band& band : bands_) {
    band.preferred_before = preferred;
    preferred += keep_copies_ ? band.merged.count : band.distinct;
  }
  // The first members come from the upper half of the pool, which leaves the lower half spare.
  if (held_ == 0) std::iota(spare_.data(), spare_.data() + size_, 0);
  const std::uint32_t candidates = held_ + children;
  held_ = std::min(size_, candidates);
  const ga::Quota quota = ga::Quota::share(held_, preferred);
  crew.for_each(bands_, [&](Band& band) { select(band, quota, candidates); });

  ga::Statistics statistics{members_[0].cost, {}, 0, held_, 0};
  for (const Band& band : bands_) {
    statistics.sum = statistics.sum + band.sum;
    statistics.distinct += band.distinct_survivors;
  }
  admission_cost_ = quota.others == 0 ? members_[held_ - 1].cost : kCostLimit;
  build_wheel(statistics.sum, crew);
  return statistics;
}

void Ladder::cut_bands() {
  std::uint32_t first = 0;
  for (std::size_t index = 1; index <= bands_.size(); ++index) {
    auto end = std::max(first, static_cast<std::uint32_t>(held_ * index / bands_.size()));
    if (held_ > 0) end = std::max(end, 1U);
    while (end < held_ && ga::is_copy(members_[end - 1], members_[end])) ++end;
    bands_[index - 1].members = {first, end - first};
    first = end;
  }
}

// A band takes the children that rank after the last member before it, up to its own last member.
// Children without hope are not sorted: the last band only lists their rows, after its own stretch.
void Ladder::merge(Band& band, std::uint32_t children) {
  const ga::Range own = band.members;
  const Wide hopeless = Wide{admission_cost_ + 1} << 32;
  const Wide lowest = own.first == 0 ? 0 : rank_key(members_[own.first - 1]) + 1;
  const Wide beyond = &band == &bands_.back() ? hopeless
                      : own.end() == 0        ? 0
                                              : rank_key(members_[own.end() - 1]) + 1;
  std::uint32_t ahead = 0;
  std::uint32_t within = 0;
  for (std::uint32_t i = 0; i < children; ++i) {
    const Wide key = rank_key(children_[i]);
    ahead += key < lowest ? 1 : 0;
    within += key < beyond ? 1 : 0;
  }
  within -= ahead;
  band.merged = {own.first + ahead, own.count + within};

  ga::Member* const out = &merged_[band.merged.first];
  ga::Member* const newcomers = out + own.count;
  for (std::uint32_t i = 0, found = 0; found < within; ++i) {
    const Wide key = rank_key(children_[i]);
    newcomers[found] = children_[i];
    found += static_cast<std::uint32_t>(key >= lowest) & static_cast<std::uint32_t>(key < beyond);
  }
  sort_children(band.sorter, newcomers, within);
  for (std::uint32_t i = 0; i < within; ++i) newcomers[i].slot = spare_[newcomers[i].slot];
  band.distinct = merge_forward(members_.data() + own.first, own.count, out, within);

  if (&band != &bands_.back()) return;
  for (std::uint32_t i = 0, rank = band.merged.end(); rank < held_ + children; ++i) {
    merged_[rank].slot = spare_[i];
    rank += rank_key(children_[i]) >= hopeless ? 1 : 0;
  }
}

void Ladder::select(Band& band, const ga::Quota& quota, std::uint32_t candidates) {
  const std::uint32_t first = quota.survivors_before(band.merged.first, band.preferred_before);
  std::uint32_t survivors = first;
  std::uint32_t preferred = band.preferred_before;
  std::uint32_t distinct = 0;
  ga::CostSum sum{};
  Wide previous = -1;
  for (std::uint32_t rank = band.merged.first; rank < band.merged.end(); ++rank) {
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
  band.survivors = {first, survivors - first};
  band.distinct_survivors = distinct;
  band.sum = sum;

  if (&band != &bands_.back()) return;
  for (std::uint32_t rank = band.merged.end(); rank < candidates; ++rank) {
    spare_[rank - held_] = merged_[rank].slot;
  }
}

void Ladder::build_wheel(const ga::CostSum& sum, Crew& crew) {
  const ga::Fitness fitness(h_, sum);
  crew.for_each(bands_, [&](Band& band) {
    std::uint64_t total = 0;
    for (std::uint32_t rank = band.survivors.first; rank < band.survivors.end(); ++rank) {
      wheel_[rank] = total += fitness(members_[rank].cost);
    }
    band.fitness_before = total;
  });
  std::uint64_t total = 0;
  for (Band& band : bands_) total += std::exchange(band.fitness_before, total);
  crew.for_each(bands_, [&](const Band& band) {
    const std::uint64_t before = band.fitness_before;
    if (before == 0) return;
    for (std::uint32_t rank = band.survivors.first; rank < band.survivors.end(); ++rank) {
      wheel_[rank] += before;
    }
  });
}

}  // namespace mega::cpu
