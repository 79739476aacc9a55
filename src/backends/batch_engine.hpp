#pragma once

#include <cstddef>
#include <optional>

#include "mega/options.hpp"
#include "mega/problem.hpp"

namespace mega {

/// A caller's rows, with sizes already checked. `sorted` may be `sequences`.
struct BatchView {
  std::size_t count;
  const Gene* sequences;
  Gene* sorted;
  Cost* costs;
  Time* starts;
  bool trusted;  ///< The rows need no check.
};

/// A back end's side of mega::Evaluator.
class BatchEngine {
 public:
  virtual ~BatchEngine() = default;

  /// Returns the first row that is no permutation, and leaves that row untouched.
  virtual std::optional<std::size_t> evaluate(const BatchView& batch) = 0;
};

}  // namespace mega
