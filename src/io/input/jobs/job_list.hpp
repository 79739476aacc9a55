#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/calendar/timeline.hpp"
#include "io/text/decimal.hpp"
#include "io/text/notes.hpp"
#include "mega/dated_problem.hpp"

namespace mega {

enum Field : std::size_t { kP, kAlpha, kBeta, kFieldCount };
inline constexpr std::array<const char*, kFieldCount> kFieldNames{"p", "alpha", "beta"};

enum Date : std::size_t { kDue, kDueFrom, kRelease, kDateCount };
inline constexpr std::array kDates{kDue, kDueFrom, kRelease};
inline constexpr std::array<const char*, kDateCount> kDateNames{"due", "due_from", "release"};
/// As messages call them.
inline constexpr std::array<const char*, kDateCount> kDateWords{"the due date", "due_from",
                                                                "the release time"};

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
  /// For the jobs up to the last that has such a date. One that is past is negative.
  std::array<std::vector<std::optional<Decimal>>, kDateCount> dates;
  std::optional<Decimal> due_date;  ///< Of all jobs, which then have none in `dates`.
  std::string due_date_fault;       ///< Why a due date column is of no use, should it be needed.
  std::size_t sets = 1;             ///< How many job sets the file holds.
  std::optional<std::uint32_t> machines;
  Timeline timeline;
  bool is_computed = false;  ///< Its numbers were doubles, whose last digits are noise.
  std::string reading;       ///< Which column gave what, and in which unit.
  Notes notes;

  [[nodiscard]] std::optional<Decimal> date(std::size_t job, Date which) const {
    return job < dates[which].size() ? dates[which][job] : std::nullopt;
  }
  /// Jobs come in order.
  void set_date(std::size_t job, Date which, Decimal value) {
    dates[which].resize(job);
    dates[which].emplace_back(value);
  }
  /// Once all jobs are read. If all the due dates that they give are one, it becomes `due_date`.
  /// If not, every job needs one. place(job, date) names a cell for a message.
  void settle_dates(const std::function<std::string(std::size_t, Date)>& place);
};

/// Why a field cannot have this value; nothing if it can.
std::optional<std::string> field_fault(Field field, const Decimal& value);
/// Throws InputError unless the file has it.
void require_job_set(const std::string& file, std::uint32_t k, std::size_t sets);
std::string too_many_jobs();
std::string too_many_digits(std::string_view what, std::string_view text);

JobList benchmark_list(std::size_t n, std::uint32_t k);
JobList generated_list(const DatedRecipe& recipe, std::uint64_t seed);

}  // namespace mega
