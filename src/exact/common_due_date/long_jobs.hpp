#pragma once

// Among short jobs, long ones of about one length defeat the relaxation: it fills the capacity with
// part of a long job, and if that job is fixed, with part of another. So the search first splits on
// how many long jobs are early, and the relaxation meets that limit by a Lagrange multiplier.

#include <array>
#include <optional>

#include "exact/common_due_date/certificate.hpp"
#include "exact/common_due_date/descent.hpp"

namespace mega::exact::common {

struct PricedDescent {
  Certificate certificate;  ///< At the last price and fractions.
  std::int64_t work;
};

/// As descend(), and also moves the price of the limit on long jobs to where the bound is highest.
PricedDescent descend_with_price(Subproblem& subproblem, Cost incumbent, std::int64_t work,
                                 const Stopper& stopper);

/// Two limits that both exclude the number of early long jobs in the items' fractions, the nearer
/// first. Nothing if that number is whole.
std::optional<std::array<CountRange, 2>> split_long_jobs(const Subproblem& subproblem);

}  // namespace mega::exact::common
