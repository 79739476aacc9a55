#pragma once

// From a config to what the solver takes. Every function throws InputError.

#include "io/config/config.hpp"
#include "io/input/scaling/instance.hpp"

namespace mega {

/// Reads the config's file of jobs, or generates its benchmark.
JobList load_jobs(const Config& config, Inspection* inspection = nullptr);

/// The files that it reads beside that.
std::vector<std::filesystem::path> table_files(const Config& config);

/// Times get at least `least_time_places` decimals.
Instance load_instance(const Config& config, const JobList& jobs, int least_time_places = 0);

/// All that one run needs.
struct LoadedRun {
  LoadedRun(Config read, const JobList& jobs);
  explicit LoadedRun(const Config& read) : LoadedRun(read, load_jobs(read)) {}

  Config config;
  Instance instance;
  Options options;  ///< With every default filled in for this instance.
};

}  // namespace mega
