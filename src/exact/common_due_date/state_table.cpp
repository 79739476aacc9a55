#include "exact/common_due_date/state_table.hpp"

#include <algorithm>
#include <bit>

namespace mega::exact::common {

void StateTable::reset(std::size_t counts_each, std::size_t width, double excess_limit) {
  const std::size_t expected = states_.size();
  counts_each_ = counts_each;
  width_ = width;
  excess_limit_ = excess_limit;
  least_dropped_ = std::numeric_limits<double>::infinity();
  states_.clear();
  counts_.clear();
  rehash(std::bit_ceil(4 * expected + 16));
}

std::uint32_t& StateTable::slot_for(Time load, std::span<const std::uint32_t> counts) {
  constexpr std::uint64_t kOdd = 0x9E3779B97F4A7C15;
  std::uint64_t hash = static_cast<std::uint64_t>(load) * kOdd;
  for (const std::uint32_t count : counts) hash = (std::rotl(hash, 23) + count) * kOdd;
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t at = hash >> std::countl_zero(mask);; at = (at + 1) & mask) {
    std::uint32_t& slot = slots_[at];
    if (slot == kFree) return slot;
    if (states_[slot].load == load &&
        std::equal(counts.begin(), counts.end(), this->counts(slot).begin())) {
      return slot;
    }
  }
}

void StateTable::rehash(std::size_t slots) {
  slots_.assign(slots, kFree);
  for (std::uint32_t i = 0; i < states_.size(); ++i) slot_for(states_[i].load, counts(i)) = i;
}

void StateTable::offer(const State& state, std::span<const std::uint32_t> counts) {
  std::uint32_t& slot = slot_for(state.load, counts);
  if (slot != kFree) {
    if (state.cost < states_[slot].cost) states_[slot] = state;
    return;
  }
  slot = static_cast<std::uint32_t>(states_.size());
  states_.push_back(state);
  counts_.insert(counts_.end(), counts.begin(), counts.end());
  if (states_.size() >= 3 * width_) {
    trim();
    rehash(slots_.size());
  } else if (2 * states_.size() > slots_.size()) {
    rehash(4 * slots_.size());
  }
}

// Leaves the slots stale: a caller either reads the states or rehashes.
void StateTable::trim() {
  if (states_.size() <= width_) return;
  std::vector<double> excess;
  excess.reserve(states_.size());
  for (const State& state : states_) excess.push_back(state.excess);
  const auto cut = excess.begin() + static_cast<std::ptrdiff_t>(width_);
  std::nth_element(excess.begin(), cut, excess.end());
  excess_limit_ = std::min(excess_limit_, *cut);
  least_dropped_ = excess_limit_;

  auto ties = std::count(excess.begin(), cut, *cut);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < states_.size(); ++i) {
    if (states_[i].excess > *cut || (states_[i].excess == *cut && ties-- <= 0)) continue;
    if (kept < i) {
      states_[kept] = states_[i];
      std::copy_n(counts(i).begin(), counts_each_, counts_.data() + kept * counts_each_);
    }
    ++kept;
  }
  states_.resize(kept);
  counts_.resize(kept * counts_each_);
}

}  // namespace mega::exact::common
