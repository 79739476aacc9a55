#pragma once

// Rows of totals, subtotals and averages, which stand among the jobs and are none.

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace mega {

/// What a row's name says of it.
enum class RowLabel : std::uint8_t {
  kJob,
  kBlank,          ///< Its id, or a number that a job needs, is missing.
  kStatistic,      ///< Such as "Max", which is also a name.
  kMentionsTotal,  ///< Such as "Total M1", or "Total Energies".
  kTotal,
};

RowLabel label_of(std::string_view name);

struct RowOutline {
  RowLabel label;
  bool is_whole;                  ///< It has every number that a job needs.
  std::array<double, 3> numbers;  ///< The duration and the two rates; NaN if there is none.
};

struct SummaryRow {
  enum Verdict : std::uint8_t {
    kSure,
    kLikely,    ///< By its name or by its numbers alone. It is skipped too.
    kUnlikely,  ///< It stays a job.
  };

  std::size_t row;
  Verdict verdict;
};

/// In order.
std::vector<SummaryRow> find_summary_rows(std::span<const RowOutline> rows);

}  // namespace mega
