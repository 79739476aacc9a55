#include "io/input/scaling/instance.hpp"

#include <algorithm>
#include <unordered_set>

#include "ga/digest.hpp"
#include "timing/definition.hpp"

namespace mega {

std::size_t Instance::size() const {
  return visit([](const auto& any) { return any.size(); });
}

std::uint32_t Instance::machines() const { return dated() != nullptr ? dated()->machines() : 1; }

std::optional<Time> Instance::due_date() const {
  if (dated() == nullptr) return std::get<Problem>(problem).due_date();
  const std::vector<DatedJob>& jobs = dated()->jobs();
  const auto [earliest, latest] = std::ranges::minmax(jobs, {}, &DatedJob::due);
  return earliest.due == latest.due ? std::optional(latest.due) : std::nullopt;
}

JobNames Instance::row_names() const {
  JobNames all = names;
  if (all.ids.empty() || machines() == 1) return all;
  const std::unordered_set<std::string> taken(names.ids.begin(), names.ids.end());
  for (std::size_t number = size() + 1; all.ids.size() < row_length(); ++number) {
    if (!taken.contains(std::to_string(number))) all.ids.push_back(std::to_string(number));
  }
  return all;
}

std::vector<ScheduledJob> Instance::scheduled(const Schedule& schedule) const {
  return visit([&](const auto& any) { return scheduled_jobs(any, schedule); });
}

std::string Instance::start_text(Time start) const {
  return timeline.has_dates() ? moment_text(timeline.start_at(instant(start)))
                              : instant(start).text();
}

std::string Instance::end_text(Time end) const {
  return timeline.has_dates() ? moment_text(timeline.end_at(instant(end))) : instant(end).text();
}

std::uint64_t Instance::digest() const {
  ga::Digest digest;
  visit([&](const auto& any) { digest.add(any.jobs()); });
  const std::int64_t beside_jobs =
      dated() != nullptr ? -std::int64_t{machines()} : due_date().value_or(0);
  digest.add(std::array<std::int64_t, 3>{beside_jobs, time_places, rate_places});
  if (time_divisor > 1 || rate_divisor > 1 || origin > 0)
    digest.add(std::array{time_divisor, rate_divisor, origin});
  return digest.value();
}

}  // namespace mega
