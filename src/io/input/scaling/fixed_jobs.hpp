#pragma once

#include <map>
#include <optional>
#include <vector>

#include "mega/general_problem.hpp"

namespace mega {

/// A problem's parts in whole numbers. It says what is running, fixed or down as jobs that have one
/// time to run at. Those that it adds cost nothing, and follow the user's.
class FixedJobs {
 public:
  FixedJobs(std::vector<GeneralJob>& jobs, std::vector<Machine>& machines,
            std::vector<SetupTable>& tables)
      : jobs_(jobs), machines_(machines), tables_(tables) {}

  /// At its release time. All its durations must be the same.
  void hold(JobIndex job, bool is_running);
  /// No set-up spans it, and the next job has a first job's.
  void add_down_time(std::uint32_t machine, Time from, Time until);
  /// It ends as the machine becomes available, which must be after time 0.
  void add_last_job(std::uint32_t machine, std::uint32_t family);

 private:
  void add_job(std::uint32_t machine, Time from, Time until, std::optional<std::uint32_t> like);
  /// A family that needs no set-up, and leaves a machine like this one, or else like new.
  std::uint32_t family_without_setup(std::optional<std::uint32_t> like);

  std::vector<GeneralJob>& jobs_;
  std::vector<Machine>& machines_;
  std::vector<SetupTable>& tables_;
  std::map<std::optional<std::uint32_t>, std::uint32_t> added_families_;
};

}  // namespace mega
