#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/sequences.hpp"
#include "search/memetic/recipe.hpp"
#include "search/memetic/replacement.hpp"

namespace mega::memetic {

/// The number of an individual's place in a Pool.
using Slot = std::uint32_t;

/// All that the host needs to know of an individual from one generation to the next.
struct Summary {
  bool operator==(const Summary&) const = default;

  Cost score;
  /// The sum of ga::fingerprint_term() over the jobs, at their positions in the row.
  std::uint64_t fingerprint;
};

/// The schedules of one island's members and children, on the host or on a device.
class Pool {
 public:
  virtual ~Pool() = default;

  /// How many children it makes at once.
  [[nodiscard]] virtual std::uint32_t slice() const = 0;

  virtual std::vector<Summary> put(std::span<const Slot> slots,
                                   std::span<const Sequences> schedules) = 0;
  [[nodiscard]] virtual std::vector<Sequences> get(std::span<const Slot> slots) = 0;

  /// At most a slice. The recipes name their parents by slot. It throws Stopped if the run
  /// must end before that is done.
  virtual std::vector<Summary> breed(std::span<const Slot> slots,
                                     std::span<const search::Recipe> recipes) = 0;

  /// Between these members and as many children. It holds until the pool's next call.
  [[nodiscard]] virtual search::Distance distances(std::span<const Slot> candidates) = 0;
};

}  // namespace mega::memetic
