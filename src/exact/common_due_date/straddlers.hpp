#pragma once

#include <optional>
#include <vector>

#include "exact/common_due_date/certificate.hpp"

namespace mega::exact::common {

/// The job types that may straddle the due date in a schedule that beats the incumbent.
struct Straddlers {
  struct Candidate {
    std::size_t item;  ///< In `base`.
    Cost bound;
  };

  /// The root with the counts fixed that hold whichever candidate straddles.
  Subproblem base;
  std::vector<Candidate> candidates;  ///< By rising bound.
};

/// `whole` has every type open and fills the capacity; the certificate is of its relaxation.
/// O(types).
Straddlers screen_straddlers(const Subproblem& whole, const Relaxation& relaxation,
                             const Certificate& certificate, Cost incumbent);

}  // namespace mega::exact::common
