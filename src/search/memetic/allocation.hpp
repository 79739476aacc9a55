#pragma once

#include <algorithm>
#include <cstddef>

#include "search/memetic/scheme.hpp"

namespace mega::search {

/// How solve() spends its threads in one cooling: on members that breed, and on workers that share
/// a member.
struct Allocation {
  /// The workers are dealt as evenly as they can be. Members count from 0 here.
  [[nodiscard]] unsigned workers_of(std::size_t member) const {
    return static_cast<unsigned>(workers * (member + 1) / members - workers * member / members);
  }
  /// The work of one generation, in steps, which its workers share equally. One or two workers on a
  /// member make a whole step each. More make less, down to a quarter each, so that the search
  /// still adapts its temperature, selects and looks at the clock often.
  [[nodiscard]] unsigned steps() const {
    return std::max(std::min(workers, 2 * members), workers / 4);
  }

  unsigned members = 1;
  unsigned workers = 1;  ///< Of all members together. Each member has at least one.
};

/// For a cooling of this many steps. A step is the usual moves of one child.
Allocation allocate(const Scheme& scheme, double steps, unsigned threads);

}  // namespace mega::search
