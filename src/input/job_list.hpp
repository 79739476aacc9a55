#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "text/decimal.hpp"

namespace mega {

enum Field : std::size_t { kP, kAlpha, kBeta, kFieldCount };
inline constexpr std::array<const char*, kFieldCount> kFieldNames{"p", "alpha", "beta"};

/// What the user calls the jobs.
struct JobNames {
  std::vector<std::string> ids;  ///< Empty: numbers from 1.
  bool numeric = true;           ///< JSON shows them as numbers.

  [[nodiscard]] std::string operator()(std::size_t job) const {
    return ids.empty() ? std::to_string(job + 1) : ids[job];
  }
  /// The first job whose id an earlier one has, and that earlier one.
  [[nodiscard]] std::optional<std::array<std::size_t, 2>> first_repeat() const;
};

/// Jobs as a file gives them, in the user's units.
struct JobList {
  std::string source;
  std::vector<std::array<Decimal, kFieldCount>> jobs;
  JobNames names;
  std::optional<Decimal> due_date;
  std::string due_date_fault;  ///< Why a due date column is of no use, should it be needed.
  std::size_t sets = 1;        ///< How many job sets the file holds.
};

/// Why a field cannot have this value; nothing if it can.
std::optional<std::string> field_fault(Field field, const Decimal& value);
std::string too_many_jobs();
std::string too_many_digits(std::string_view what, std::string_view text);

JobList benchmark_list(std::size_t n, std::uint32_t k);

}  // namespace mega
