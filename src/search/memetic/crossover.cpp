#include "search/memetic/crossover.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>

#include "model/pairing.hpp"

namespace mega::search {
namespace {

/// For each machine of `head`, the one of `tail` that it goes on with.
template <class IsLater>
std::vector<unsigned> pair_machines(const Sequences& head, const Sequences& tail, std::size_t n,
                                    const IsLater& is_later) {
  const auto none = static_cast<unsigned>(head.size());
  std::vector<unsigned> machine_of(n);
  for (unsigned machine = 0; machine < tail.size(); ++machine) {
    for (const JobIndex job : tail[machine]) machine_of[job] = machine;
  }
  std::vector<unsigned> partners(head.size(), none);
  for (unsigned machine = 0; machine < head.size(); ++machine) {
    const auto next = std::ranges::find_if(head[machine], is_later);
    if (next != head[machine].end()) partners[machine] = machine_of[*next];
  }
  std::vector<unsigned> taken(head.size());
  settle_wishes(
      none, none, [&](unsigned machine) -> unsigned& { return partners[machine]; },
      [&](unsigned machine) -> unsigned& { return taken[machine]; });
  return partners;
}

}  // namespace

Sequences join(const Individual& head, const Sequences& tail, Time moment, bool interchangeable) {
  const auto is_later = [&](JobIndex job) { return head.ends[job] > moment; };
  std::vector<unsigned> partners(tail.size());
  std::iota(partners.begin(), partners.end(), 0U);
  if (interchangeable) partners = pair_machines(head.sequences, tail, head.ends.size(), is_later);
  Sequences child(tail.size());
  for (std::size_t machine = 0; machine < tail.size(); ++machine) {
    std::ranges::remove_copy_if(head.sequences[machine], std::back_inserter(child[machine]),
                                is_later);
    std::ranges::copy_if(tail[partners[machine]], std::back_inserter(child[machine]), is_later);
  }
  return child;
}

Sequences order_crossover(const Individual& own, const Individual& mate, Dice dice) {
  const auto n = static_cast<unsigned>(own.ends.size());
  const Time one = own.ends[dice.below(n)];
  const Time other = own.ends[dice.below(n)];
  const auto is_kept = [&](JobIndex job) {
    return own.ends[job] >= std::min(one, other) && own.ends[job] <= std::max(one, other);
  };
  std::vector<Time> other_ends{-1};
  std::size_t before = 0;
  for (JobIndex job = 0; job < n; ++job) {
    if (!is_kept(job)) other_ends.push_back(mate.ends[job]);
    before += own.ends[job] < std::min(one, other) ? 1 : 0;
  }
  std::ranges::sort(other_ends);
  const auto goes_before = [&](JobIndex job) { return mate.ends[job] <= other_ends[before]; };

  Sequences child(own.sequences.size());
  for (std::size_t machine = 0; machine < child.size(); ++machine) {
    Sequence& sequence = child[machine];
    std::ranges::remove_copy_if(mate.sequences[machine], std::back_inserter(sequence), is_kept);
    Sequence kept;
    std::ranges::copy_if(own.sequences[machine], std::back_inserter(kept), is_kept);
    sequence.insert(std::ranges::partition_point(sequence, goes_before), kept.begin(), kept.end());
  }
  return child;
}

}  // namespace mega::search
