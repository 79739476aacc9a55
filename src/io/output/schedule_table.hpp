#pragma once

#include <string>
#include <variant>
#include <vector>

#include "io/input/scaling/instance.hpp"

namespace mega {

/// A schedule with a row for each job, by start, in the user's names and units.
class ScheduleTable {
 public:
  using Value = std::variant<Decimal, std::string, Moment>;

  ScheduleTable(const Instance& instance, const Schedule& schedule)
      : instance_(instance), jobs_(instance.scheduled(schedule)) {}

  [[nodiscard]] std::size_t size() const { return jobs_.size(); }
  [[nodiscard]] std::vector<std::string> header() const;
  [[nodiscard]] std::vector<Value> row(std::size_t position) const;

 private:
  const Instance& instance_;
  std::vector<ScheduledJob> jobs_;
};

/// A text is not yet escaped for any format.
std::string text_of(const ScheduleTable::Value& value);

}  // namespace mega
