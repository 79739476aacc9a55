#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <tuple>

#include "text/decimal.hpp"
#include "text/text.hpp"

namespace mega {

/// Published costs to compare a sweep with. Only summaries see them, never a solver.
class ReferenceValues {
 public:
  /// A table with the columns n, k, h and `column`; an empty value is none. Throws InputError.
  ReferenceValues(const Text& text, const std::string& column);

  [[nodiscard]] std::optional<Decimal> find(std::int64_t n, std::int64_t k, const Decimal& h) const;

 private:
  std::map<std::tuple<std::string, std::string, std::string>, Decimal> values_;
};

}  // namespace mega
