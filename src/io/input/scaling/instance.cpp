#include "io/input/scaling/instance.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "ga/digest.hpp"
#include "model/checker.hpp"
#include "model/support.hpp"

namespace mega {
namespace {

void add_jobs(ga::Digest& digest, const Problem& problem) { digest.add(problem.jobs()); }

/// Release 1.1 hashed the six numbers of each job, and its checkpoints must go on matching.
void add_jobs(ga::Digest& digest, const GeneralProblem& problem) {
  for (const GeneralJob& job : problem.jobs())
    digest.add(std::array{job.p, job.alpha, job.beta, job.due, job.due_from, job.release});
  if (!is_plant(problem)) return;
  const auto add_list = [&](const std::vector<std::int64_t>& numbers) {
    digest.add(std::array{numbers.size()});
    digest.add(numbers);
  };
  for (const GeneralJob& job : problem.jobs())
    digest.add(std::array<Time, 2>{job.latest_end, job.family});
  for (std::uint32_t m = 0; m < problem.machines(); ++m) {
    const Machine& machine = problem.machine(m);
    digest.add(
        std::array<Time, 2>{machine.available_from, machine.setups ? Time{*machine.setups} : -1});
    add_list(machine.p);
  }
  for (const SetupTable& table : problem.setup_tables()) {
    for (const auto* const numbers : {&table.time, &table.cost, &table.first}) add_list(*numbers);
  }
}

}  // namespace

std::size_t Instance::size() const {
  return visit([](const auto& any) { return any.size(); });
}

std::uint32_t Instance::machines() const {
  return general() != nullptr ? general()->machines() : 1;
}

std::optional<Time> Instance::due_date() const {
  if (general() == nullptr) return std::get<Problem>(problem).due_date();
  if (std::ranges::count(undated, true) > 0) return std::nullopt;
  const std::span jobs = std::span(general()->jobs()).first(own_jobs());
  const auto [earliest, latest] = std::ranges::minmax(jobs, {}, &GeneralJob::due);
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

std::vector<ScheduledJob> Instance::with_down_times(const GeneralSolution& solution) const {
  if (general() == nullptr) return scheduled_jobs(std::get<Problem>(problem), solution.schedule);
  std::vector<ScheduledJob> all = scheduled_jobs(*general(), solution.assignments);
  std::erase_if(all, [&](const ScheduledJob& one) { return one.job >= own_jobs() + down_times; });
  for (ScheduledJob& one : all) {
    if (!has_due_date(one.job)) one.earliness = one.tardiness = 0;
  }
  return all;
}

std::vector<ScheduledJob> Instance::scheduled(const GeneralSolution& solution) const {
  std::vector<ScheduledJob> all = with_down_times(solution);
  std::erase_if(all, [&](const ScheduledJob& one) { return is_down_time(one.job); });
  return all;
}

std::vector<Assignment> Instance::added_assignments() const {
  std::vector<Assignment> added;
  for (auto job = static_cast<JobIndex>(own_jobs()); job < size(); ++job) {
    std::uint32_t machine = 0;
    while (!general()->allows(machine, job)) ++machine;
    added.push_back({job, machine, general()->jobs()[job].release});
  }
  return added;
}

UserValue Instance::due_value(JobIndex job) const {
  if (!has_due_date(job)) return std::monostate();
  return end_value(general() != nullptr ? general()->jobs()[job].due
                                        : std::get<Problem>(problem).due_date());
}

std::string Instance::time_text(const UserValue& value) const {
  const auto* const number = std::get_if<Decimal>(&value);
  if (number == nullptr) return text_of(value);
  const bool is_short =
      (number->divisor == 1 && number->places <= 3) || std::abs(number->value()) < 0.01;
  const std::string text = (is_short ? *number : number->rounded(2)).text();
  return timeline.unit ? fmt::format("{} {}", text, unit_symbol(*timeline.unit)) : text;
}

std::string money_text(const Decimal& cost) {
  const Decimal cents = cost.rounded(2);
  if (cents.digits == 0 && cost.digits != 0) return fmt::format("{:.2g}", cost.value());
  const std::string text = cents.text();
  const std::size_t point = text.find('.');
  if (point != std::string::npos) return text + std::string(point + 3 - text.size(), '0');
  return compare(cents, cost) == 0 ? text : text + ".00";
}

std::string Instance::machine_label(std::uint32_t machine) const {
  const bool is_named = !machine_names.empty() && !machine_names[machine].empty();
  return is_named ? machine_names[machine] : fmt::format("Machine {}", machine + 1);
}

UserValue Instance::start_value(Time start) const {
  return timeline.has_dates() ? UserValue(timeline.start_at(instant(start))) : instant(start);
}

UserValue Instance::end_value(Time end) const {
  return timeline.has_dates() ? UserValue(timeline.end_at(instant(end))) : instant(end);
}

std::string text_of(const UserValue& value) {
  if (const auto* const number = std::get_if<Decimal>(&value)) return number->text();
  if (const auto* const moment = std::get_if<Moment>(&value)) return moment_text(*moment);
  const auto* const text = std::get_if<std::string>(&value);
  return text != nullptr ? *text : "";
}

std::uint64_t Instance::digest() const {
  ga::Digest digest;
  visit([&](const auto& any) { add_jobs(digest, any); });
  const std::int64_t beside_jobs =
      general() != nullptr ? -std::int64_t{machines()} : due_date().value_or(0);
  digest.add(std::array<std::int64_t, 3>{beside_jobs, time_places, rate_places});
  if (time_divisor > 1 || rate_divisor > 1 || origin > 0)
    digest.add(std::array{time_divisor, rate_divisor, origin});
  return digest.value();
}

}  // namespace mega
