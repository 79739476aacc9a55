#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "io/text/decimal.hpp"
#include "io/text/text.hpp"

namespace mega {

/// Published costs to compare a sweep with. Only summaries see them, never a solver.
class ReferenceValues {
 public:
  /// What a table may know a run's instance by.
  struct Key {
    std::optional<std::filesystem::path> file;
    std::size_t n;
    std::uint32_t k;
    std::optional<Decimal> h;
    std::uint32_t machines;
  };

  /// A table with `column`, where an empty value is none, and with either the columns n, k and h,
  /// or the column file, relative to `folder`, and perhaps k and machines. Throws InputError.
  ReferenceValues(const Text& text, const std::string& column,
                  const std::filesystem::path& folder = {});

  [[nodiscard]] std::optional<Decimal> find(const Key& key) const;

 private:
  bool by_file_ = false;
  std::map<std::array<std::string, 3>, Decimal> values_;
};

}  // namespace mega
