#pragma once

#include <cstdint>
#include <optional>

#include "exact/general/relaxations/network.hpp"

namespace mega::exact::general {

/// The memory ends before a beam of this width has to drop a state.
inline constexpr std::size_t kEndlessWidth = std::size_t{1} << 31;

struct BeamResult {
  std::optional<std::vector<Visits>> schedule;  ///< The best that it found, by machine.
  Cost bound = 0;  ///< For the schedules that it had to drop, or kCostLimit.
  std::int64_t work = 0;
};

/// A dynamic program over the set of jobs that have run and the states of the machines.
/// It looks for schedules in the network that cost less than `upper`, and keeps the `width` states
/// with the least bound after each job. If it never has to drop one, it is exact. Needs the
/// network's labels.
BeamResult beam_search(const Network& network, const Multipliers& multipliers, Cost upper,
                       std::size_t width, const Limits& limits);

}  // namespace mega::exact::general
