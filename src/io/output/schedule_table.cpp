#include "io/output/schedule_table.hpp"

namespace mega {

std::vector<std::string> ScheduleTable::header() const {
  std::vector<std::string> names{"position",  "job",       "start", "end",
                                 "earliness", "tardiness", "cost"};
  if (instance_.general() != nullptr)
    names.insert(names.end(), {"machine", "release", "due_from", "due"});
  if (instance_.timeline.has_dates()) names.emplace_back("offset");
  if (!instance_.machine_names.empty()) names.emplace_back("machine_name");
  if (instance_.has(Feature::kSetups)) names.insert(names.end(), {"setup", "setup_cost"});
  if (instance_.has(Feature::kLatestEnds)) names.insert(names.end(), {"latest_end", "miss"});
  return names;
}

std::vector<ScheduleTable::Value> ScheduleTable::row(std::size_t position) const {
  const ScheduledJob& one = jobs_[position];
  std::vector<Value> values{Decimal{static_cast<std::int64_t>(position + 1)},
                            instance_.names(one.job),
                            instance_.start_value(one.start),
                            instance_.end_value(one.end),
                            instance_.time(one.earliness),
                            instance_.time(one.tardiness),
                            instance_.cost(one.cost)};
  if (const GeneralProblem* const general = instance_.general()) {
    const GeneralJob& job = general->jobs()[one.job];
    const Value due = instance_.due_value(one.job);
    values.insert(values.end(),
                  {Decimal{one.machine + 1}, instance_.start_value(job.release),
                   job.due_from < job.due ? instance_.start_value(job.due_from) : due, due});
  }
  // A date shows whole seconds, and this keeps the start exact.
  if (instance_.timeline.has_dates()) values.emplace_back(instance_.instant(one.start));
  if (!instance_.machine_names.empty()) values.emplace_back(instance_.machine_label(one.machine));
  if (instance_.has(Feature::kSetups))
    values.insert(values.end(), {instance_.time(one.setup.time), instance_.cost(one.setup.cost)});
  if (instance_.has(Feature::kLatestEnds)) {
    const Time latest = instance_.general()->jobs()[one.job].latest_end;
    values.insert(values.end(),
                  {latest == kNoLatestEnd ? std::monostate() : instance_.end_value(latest),
                   instance_.time(one.miss)});
  }
  return values;
}

}  // namespace mega
