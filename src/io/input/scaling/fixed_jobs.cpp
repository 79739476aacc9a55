#include "io/input/scaling/fixed_jobs.hpp"

#include <algorithm>

#include "mega/errors.hpp"

namespace mega {

void FixedJobs::hold(JobIndex job, bool is_running) {
  GeneralJob& held = jobs_[job];
  held.latest_end = std::min(held.latest_end, std::min(held.release, kCostLimit - held.p) + held.p);
  if (is_running) held.family = family_without_setup(held.family);
}

void FixedJobs::add_down_time(std::uint32_t machine, Time from, Time until) {
  add_job(machine, from, std::max(until, from + 1), std::nullopt);
}

void FixedJobs::add_last_job(std::uint32_t machine, std::uint32_t family) {
  const Time end = machines_[machine].available_from--;
  add_job(machine, end - 1, end, family);
}

void FixedJobs::add_job(std::uint32_t machine, Time from, Time until,
                        std::optional<std::uint32_t> like) {
  constexpr std::size_t kMostWithFixedJobs = 32'000'000;
  if (machines_.size() * jobs_.size() > kMostWithFixedJobs)
    throw InputError("there are too many jobs and machines for down times");
  for (std::uint32_t m = 0; m < machines_.size(); ++m) {
    std::vector<Time>& durations = machines_[m].p;
    while (durations.size() < jobs_.size()) durations.push_back(jobs_[durations.size()].p);
    durations.push_back(m == machine ? until - from : kBarred);
  }
  jobs_.push_back({until - from, 0, 0, until, until, from, until, family_without_setup(like)});
}

std::uint32_t FixedJobs::family_without_setup(std::optional<std::uint32_t> like) {
  if (tables_.empty()) return 0;
  const std::size_t old = tables_[0].families;
  const auto [entry, is_new] = added_families_.try_emplace(like, old);
  for (SetupTable& table : is_new ? std::span(tables_) : std::span<SetupTable>()) {
    table.first.resize(old + 1);
    const auto grow = [&](std::vector<Time>& entries, std::span<const Time> when_new) {
      std::vector<Time> grown((old + 1) * (old + 1));
      for (std::size_t row = 0; row < old; ++row)
        std::copy_n(&entries[row * old], old, &grown[row * (old + 1)]);
      std::ranges::copy(like ? std::span<const Time>(entries).subspan(*like * old, old) : when_new,
                        &grown[old * (old + 1)]);
      entries = std::move(grown);
    };
    grow(table.time, table.first);
    if (!table.cost.empty()) grow(table.cost, {});
    ++table.families;
  }
  return entry->second;
}

}  // namespace mega
