#include "exact/general/relaxations/multipliers.hpp"

#include <cmath>

namespace mega::exact::general {

Multipliers::Multipliers(const FixedPoint& fixed_point, std::span<const double> values)
    : of_job_(std::max<std::size_t>(values.size(), kNoJob + 1)), unit_(fixed_point.unit) {
  for (std::size_t j = 0; j < values.size(); ++j) {
    const double most = fixed_point.most[j];
    const double scaled = std::isfinite(values[j]) ? values[j] * static_cast<double>(unit_) : 0;
    sum_ += of_job_[j] = untagged(static_cast<Length>(std::clamp(scaled, -most, most)));
  }
}

}  // namespace mega::exact::general
