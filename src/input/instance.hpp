#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "input/job_list.hpp"
#include "mega/dated_problem.hpp"
#include "problem/scheduled_job.hpp"

namespace mega {

/// A problem in whole numbers, and the way back to the user's names and units.
struct Instance {
  /// A Problem wherever that can hold it, however the input spells it.
  std::variant<Problem, DatedProblem> problem;
  JobNames names;
  std::string source;
  int time_places = 0;
  int rate_places = 0;
  std::vector<std::string> notes{};  ///< What was assumed or ignored on the way.

  template <class Use>
  [[nodiscard]] auto visit(Use use) const {
    return std::visit(use, problem);
  }
  /// Null for one machine and one due date.
  [[nodiscard]] const DatedProblem* dated() const { return std::get_if<DatedProblem>(&problem); }

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] std::uint32_t machines() const;
  [[nodiscard]] std::size_t row_length() const { return size() + machines() - 1; }
  /// Nothing where the jobs' dates differ.
  [[nodiscard]] std::optional<Time> due_date() const;
  /// The jobs' names, and then numbers that no job has, for the ends of machines.
  [[nodiscard]] JobNames row_names() const;
  /// By start, and then by machine.
  [[nodiscard]] std::vector<ScheduledJob> scheduled(const Schedule& schedule) const;

  [[nodiscard]] Decimal time(Time value) const { return {value, time_places}; }
  [[nodiscard]] Decimal rate(Rate value) const { return {value, rate_places}; }
  [[nodiscard]] Decimal cost(Cost value) const { return {value, time_places + rate_places}; }
  /// Tells apart any two instances that a run could tell apart.
  [[nodiscard]] std::uint64_t digest() const;
};

}  // namespace mega
