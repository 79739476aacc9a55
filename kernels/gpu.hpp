#pragma once

#include <string>

#include "common_due_date/row_plan.hpp"

namespace mega::cuda {

/// A card that can run the kernels.
struct Gpu {
  /// Throws UnavailableError with the cause.
  explicit Gpu(int device);

  [[nodiscard]] double free_bytes() const;

  Card card{};
  std::string name;
};

}  // namespace mega::cuda
