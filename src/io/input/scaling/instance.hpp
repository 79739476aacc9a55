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
  /// The problem's time at the user's time 0. It is above 0 only where a job is already overdue.
  Time origin = 0;
  Timeline timeline{};
  std::string reading{};  ///< Which column gave what.
  Notes notes{};
  std::vector<std::string> machine_names{};  ///< Empty unless any machine has one.

  template <class Use>
  [[nodiscard]] auto visit(Use use) const {
    return std::visit(use, problem);
  }
  /// Null for one machine and one due date.
  [[nodiscard]] const GeneralProblem* general() const {
    return std::get_if<GeneralProblem>(&problem);
  }

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] std::uint32_t machines() const;
  [[nodiscard]] std::size_t row_length() const { return size() + machines() - 1; }
  /// Nothing where the jobs' dates differ.
  [[nodiscard]] std::optional<Time> due_date() const;
  /// The jobs' names, and then numbers that no job has, for the ends of machines.
  [[nodiscard]] JobNames row_names() const;
  /// By start, and then by machine.
  [[nodiscard]] std::vector<ScheduledJob> scheduled(const GeneralSolution& solution) const;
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
  [[nodiscard]] std::string start_text(Time start) const { return text_of(start_value(start)); }
  [[nodiscard]] std::string end_text(Time end) const { return text_of(end_value(end)); }
  /// Tells apart any two instances that a run could tell apart.
  [[nodiscard]] std::uint64_t digest() const;
};

}  // namespace mega
