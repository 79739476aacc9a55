#pragma once

#include <string>
#include <vector>

#include "io/input/scaling/instance.hpp"

namespace mega {

/// A schedule with a row for each job, by start, in the user's names and units.
class ScheduleTable {
 public:
  using Value = UserValue;

  ScheduleTable(const Instance& instance, const GeneralSolution& solution)
      : instance_(instance), jobs_(instance.scheduled(solution)) {}

  [[nodiscard]] std::size_t size() const { return jobs_.size(); }
  [[nodiscard]] const std::vector<ScheduledJob>& jobs() const { return jobs_; }
  [[nodiscard]] std::vector<std::string> header() const;
  [[nodiscard]] std::vector<Value> row(std::size_t position) const;

 private:
  const Instance& instance_;
  std::vector<ScheduledJob> jobs_;
};

}  // namespace mega
