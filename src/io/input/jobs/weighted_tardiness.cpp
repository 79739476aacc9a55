#include "io/input/jobs/weighted_tardiness.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "io/text/csv.hpp"

namespace mega {

// The files state no count. Each has 125 job sets, and each set is n processing times, n weights
// and n due dates, in lines of 20 numbers.
std::optional<JobList> read_weighted_tardiness(const Text& text, std::uint32_t k) {
  constexpr std::size_t kSets = 125;
  constexpr std::size_t kLineNumbers = 20;
  constexpr std::size_t kMostBytes = 1 << 20;
  if (text.content.size() > kMostBytes ||
      text.content.find_first_not_of("0123456789 \t\n") != std::string::npos)
    return std::nullopt;
  RowReader rows(text, ' ', kMostBytes);
  Row cells;
  if (!rows.next(cells) || cells.size() != kLineNumbers) return std::nullopt;
  for (Row row; rows.next(row);) cells.insert(cells.end(), row.begin(), row.end());

  const std::size_t n = cells.size() / (3 * kSets);
  if (cells.size() != 3 * kSets * n || (n != 40 && n != 50 && n != 100)) {
    text.fail(
        text.content.size(),
        fmt::format("this looks like a weighted tardiness file of the OR-Library, but its {} "
                    "numbers are not 125 sets of 40, 50 or 100 jobs{}",
                    cells.size(),
                    cells.size() > 3 * kLineNumbers * kLineNumbers ? "; is it truncated?" : ""));
  }
  JobList list;
  list.sets = kSets;
  list.notes.note(
      fmt::format("the file is read as the OR-Library's weighted tardiness sets of {} jobs, where "
                  "earliness is free",
                  n));
  for (std::size_t job = 0; job < n && k >= 1 && k <= kSets; ++job) {
    const auto cell = [&](std::size_t part) {
      return cells[((k - 1) * std::size_t{3} + part) * n + job];
    };
    const auto number = [&](std::size_t part, const char* what) {
      const std::optional<Decimal> value = Decimal::parse(cell(part).text);
      if (!value) text.fail(cell(part).offset, too_many_digits(what, cell(part).text));
      return *value;
    };
    list.jobs.push_back({number(0, "p"), Decimal{}, number(1, "the weight")});
    if (const auto fault = field_fault(kP, list.jobs.back()[kP])) text.fail(cell(0).offset, *fault);
    list.set_date(job, kDue, number(2, "the due date"));
  }
  return list;
}

}  // namespace mega
