#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "io/input/jobs/job_list.hpp"
#include "mega/general_solve.hpp"
#include "model/scheduled_job.hpp"

namespace mega {

/// Something as the user sees it. The last is an empty cell.
using UserValue = std::variant<Decimal, std::string, Moment, std::monostate>;
/// A text is not yet escaped for any format.
std::string text_of(const UserValue& value);

/// To the cent, unless it is whole or less than a cent.
std::string money_text(const Decimal& cost);

/// A problem in whole numbers, and the way back to the user's names and units.
struct Instance {
  /// A Problem wherever that can hold it, however the input spells it.
  std::variant<Problem, GeneralProblem> problem;
  JobNames names;
  std::string source;
  int time_places = 0;
  int rate_places = 0;
  std::int64_t time_divisor = 1;
  std::int64_t rate_divisor = 1;
  /// The problem's time at the user's time 0. It is above 0 only where something lies before that.
  Time origin = 0;
  Timeline timeline{};
  std::string reading{};  ///< Which column gave what.
  Notes notes{};
  std::vector<std::string> machine_names{};  ///< Empty unless any machine has one.
  /// The problem's last jobs are not the user's: down times, and then machines' jobs before the
  /// plan.
  std::size_t added_jobs = 0;
  std::size_t down_times = 0;
  std::vector<bool> undated{};  ///< For each of the user's jobs, or empty.
  std::shared_ptr<const OwnColumns> own_columns{};
  std::vector<std::optional<PreviousPlace>> previous{};

  template <class Use>
  [[nodiscard]] auto visit(Use use) const {
    return std::visit(use, problem);
  }
  /// Null for one machine and one due date.
  [[nodiscard]] const GeneralProblem* general() const {
    return std::get_if<GeneralProblem>(&problem);
  }

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] std::size_t own_jobs() const { return size() - added_jobs; }
  [[nodiscard]] std::uint32_t machines() const;
  [[nodiscard]] std::size_t row_length() const { return size() + machines() - 1; }
  /// Nothing where the jobs' dates differ.
  [[nodiscard]] std::optional<Time> due_date() const;
  /// The jobs' names, and then numbers that no job has, for the ends of machines.
  [[nodiscard]] JobNames row_names() const;
  /// The user's jobs by start, and then by machine.
  [[nodiscard]] std::vector<ScheduledJob> scheduled(const GeneralSolution& solution) const;
  /// The same with the down times.
  [[nodiscard]] std::vector<ScheduledJob> with_down_times(const GeneralSolution& solution) const;
  /// Where the added jobs belong.
  [[nodiscard]] std::vector<Assignment> added_assignments() const;
  [[nodiscard]] bool is_down_time(JobIndex job) const { return job >= own_jobs(); }
  [[nodiscard]] bool has_due_date(JobIndex job) const {
    return job < own_jobs() && (undated.empty() || !undated[job]);
  }
  /// Empty if it has none.
  [[nodiscard]] UserValue due_value(JobIndex job) const;
  [[nodiscard]] bool has(Feature feature) const {
    return general() != nullptr && general()->features().has(feature);
  }
  /// Its name, or else "Machine 3".
  [[nodiscard]] std::string machine_label(std::uint32_t machine) const;
  /// Of a row's score. 0 if that is a cost.
  [[nodiscard]] Time miss_in(Cost score) const {
    return general() != nullptr ? general()->scoring().miss_in(score) : 0;
  }

  /// Of a length of time.
  [[nodiscard]] Decimal time(Time value) const { return {value, time_places, time_divisor}; }
  /// Of a point in time.
  [[nodiscard]] Decimal instant(Time value) const { return time(value - origin); }
  [[nodiscard]] Decimal rate(Rate value) const { return {value, rate_places, rate_divisor}; }
  [[nodiscard]] Decimal cost(Cost value) const {
    return {value, time_places + rate_places, time_divisor * rate_divisor};
  }
  /// A date and time where there is a calendar, and else the number.
  [[nodiscard]] UserValue start_value(Time start) const;
  [[nodiscard]] UserValue end_value(Time end) const;

  // For people. Numbers are rounded, and times have their unit.
  [[nodiscard]] std::string start_text(Time start) const { return time_text(start_value(start)); }
  [[nodiscard]] std::string end_text(Time end) const { return time_text(end_value(end)); }
  [[nodiscard]] std::string length_text(Time length) const { return time_text(time(length)); }
  [[nodiscard]] std::string time_text(const UserValue& value) const;
  [[nodiscard]] std::string cost_text(Cost value) const { return money_text(cost(value)); }

  /// Tells apart any two instances that a run could tell apart.
  [[nodiscard]] std::uint64_t digest() const;
};

}  // namespace mega
