#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "input/instance.hpp"
#include "mega/solution.hpp"
#include "text/json.hpp"

namespace mega {

inline constexpr int kResultFormat = 1;

Json sequence_json(const JobNames& names, std::span<const JobIndex> sequence);
Json result_json(const Instance& instance, const Solution& solution, Json config);

/// A job's place in a schedule.
struct ScheduledJob {
  JobIndex job;
  Time start;
  Time end;
  Time earliness;
  Time tardiness;
  Cost cost;
};

std::vector<ScheduledJob> scheduled_jobs(const Problem& problem, const Schedule& schedule);

// Both throw WriteError.
void write_schedule(const std::filesystem::path& path, const Instance& instance,
                    const Schedule& schedule);
void write_history(const std::filesystem::path& path, const Instance& instance,
                   std::span<const Progress> history);

}  // namespace mega
