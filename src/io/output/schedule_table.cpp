#include "io/output/schedule_table.hpp"

namespace mega {

std::vector<std::string> ScheduleTable::header() const {
  std::vector<std::string> names{"position",  "job",       "start", "end",
                                 "earliness", "tardiness", "cost"};
  if (instance_.dated() != nullptr)
    names.insert(names.end(), {"machine", "release", "due_from", "due"});
  if (instance_.timeline.has_dates()) names.emplace_back("offset");
  return names;
}

std::vector<ScheduleTable::Value> ScheduleTable::row(std::size_t position) const {
  const Timeline& timeline = instance_.timeline;
  const auto start = [&](Time time) {
    return timeline.has_dates() ? Value(timeline.start_at(instance_.instant(time)))
                                : instance_.instant(time);
  };
  const auto end = [&](Time time) {
    return timeline.has_dates() ? Value(timeline.end_at(instance_.instant(time)))
                                : instance_.instant(time);
  };
  const ScheduledJob& one = jobs_[position];
  std::vector<Value> values{Decimal{static_cast<std::int64_t>(position + 1)},
                            instance_.names(one.job),
                            start(one.start),
                            end(one.end),
                            instance_.time(one.earliness),
                            instance_.time(one.tardiness),
                            instance_.cost(one.cost)};
  if (const DatedProblem* const dated = instance_.dated()) {
    const DatedJob& job = dated->jobs()[one.job];
    values.insert(values.end(),
                  {Decimal{one.machine + 1}, start(job.release),
                   job.due_from < job.due ? start(job.due_from) : end(job.due), end(job.due)});
  }
  // A date shows whole seconds, and this keeps the start exact.
  if (timeline.has_dates()) values.emplace_back(instance_.instant(one.start));
  return values;
}

std::string text_of(const ScheduleTable::Value& value) {
  if (const auto* const number = std::get_if<Decimal>(&value)) return number->text();
  if (const auto* const moment = std::get_if<Moment>(&value)) return moment_text(*moment);
  return std::get<std::string>(value);
}

}  // namespace mega
