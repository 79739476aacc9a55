#pragma once

#include <cstdint>
#include <optional>

#include "exact/general/relaxations/network.hpp"

namespace mega::exact::general {

struct BeamResult {
  std::optional<Sequences> schedule;  ///< The best that it found.
  Cost bound = 0;                     ///< For the schedules that it had to drop, or kCostLimit.
  std::int64_t work = 0;
};

/// A dynamic programme over the set of jobs that have run and the times when the machines are free.
/// It looks for schedules in the network that cost less than `upper`, and keeps the `width` states
/// with the least bound after each job. If it never has to drop one, it is exact. Needs the
/// network's labels.
BeamResult beam_search(const Network& network, const Multipliers& multipliers, Cost upper,
                       std::size_t width, const Limits& limits);

}  // namespace mega::exact::general
