#pragma once

#include "handles.hpp"
#include "layout.hpp"
#include "mega/problem.hpp"

namespace mega::cuda {

/// A problem's tables on the current device, laid out for one plan.
class DeviceProblem {
 public:
  /// The tables are ready for any stream when this returns.
  DeviceProblem(const Problem& problem, const EvaluationRules& rules, const RowPlan& plan,
                const Stream& stream);

  [[nodiscard]] const RowContext& context() const { return context_; }

 private:
  DeviceArray<std::byte> tables_;
  DeviceArray<std::byte> global_scratch_;
  RowContext context_;
};

}  // namespace mega::cuda
