#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/calendar/timeline.hpp"
#include "io/input/jobs/plant_list.hpp"
#include "io/input/tables/roles.hpp"
#include "io/text/csv.hpp"
#include "io/text/decimal.hpp"
#include "io/text/notes.hpp"
#include "mega/general_problem.hpp"

namespace mega {

enum Field : std::size_t { kP, kAlpha, kBeta, kFieldCount };
inline constexpr std::array<const char*, kFieldCount> kFieldNames{"p", "alpha", "beta"};

enum Date : std::size_t { kDue, kDueFrom, kRelease, kLatestEnd, kDateCount };
inline constexpr std::array kDates{kDue, kDueFrom, kRelease, kLatestEnd};
inline constexpr std::array<const char*, kDateCount> kDateNames{"due", "due_from", "release",
                                                                "latest_end"};
inline constexpr std::array<Role, kDateCount> kDateRoles{Role::kDue, Role::kDueFrom, Role::kRelease,
                                                         Role::kLatestEnd};

/// Whether a due date that is given for all jobs takes the place of this one.
inline bool is_due_date(Date date) { return date == kDue || date == kDueFrom; }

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

/// The file's own columns but for the ids, to hand back with the plan.
struct OwnColumns {
  std::vector<std::string> names;
  std::vector<Row> rows;  ///< For each job.
};

/// Where an earlier plan has a job.
struct PreviousPlace {
  std::uint32_t machine;
  Decimal start;
  Decimal end;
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
  PlantList plant;
  Timeline timeline;
  bool is_computed = false;  ///< Its numbers were doubles, whose last digits are noise.
  std::string reading;       ///< Which column gave what, and in which unit.
  Notes notes;
  std::shared_ptr<const OwnColumns> own_columns;       ///< May be null.
  std::vector<std::optional<PreviousPlace>> previous;  ///< For each job, when planning again.

  [[nodiscard]] std::optional<Decimal> date(std::size_t job, Date which) const {
    return job < dates[which].size() ? dates[which][job] : std::nullopt;
  }
  void set_date(std::size_t job, Date which, Decimal value) {
    dates[which].resize(std::max(dates[which].size(), job + 1));
    dates[which][job] = value;
  }
  /// Its duration there. Nothing if that is barred.
  [[nodiscard]] std::optional<Decimal> duration(std::size_t job, std::uint32_t machine) const {
    return plant.durations.empty() || plant.durations[job].empty() ? jobs[job][kP]
                                                                   : plant.durations[job][machine];
  }
  /// Gives it these, one for each of the plant's machines.
  void set_durations(std::size_t job, PlantList::Durations durations);
  void hold(std::size_t job, PlantList::Hold hold, Decimal start);
  /// The others keep their names.
  void erase_jobs(const std::vector<bool>& is_erased);
  /// Once all jobs are read. If all the due dates that they give are one, it becomes `due_date`.
  /// If not, a job without one costs nothing. place(job, date) names a cell for a message.
  void settle_dates(const std::function<std::string(std::size_t, Date)>& place);
};

/// Why a field cannot have this value; nothing if it can.
std::optional<std::string> field_fault(Field field, const Decimal& value);
/// Throws InputError unless the file has it.
void require_job_set(const std::string& file, std::uint32_t k, std::size_t sets);
std::string too_many_jobs();

JobList benchmark_list(std::size_t n, std::uint32_t k);

}  // namespace mega
