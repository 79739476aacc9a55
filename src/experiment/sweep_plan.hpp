#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <set>
#include <stop_token>
#include <vector>

#include "io/config/grid.hpp"
#include "io/config/load.hpp"
#include "io/input/reference_values.hpp"
#include "io/output/result.hpp"
#include "io/text/output_check.hpp"

namespace mega::experiment {

/// A sweep's runs, with their settings and jobs read and checked.
class SweepPlan {
 public:
  struct Run {
    /// Of its settings and its jobs: equal keys give equal results. Hardware counts only if swept.
    std::uint64_t key;
    double work;   ///< A guess, in no unit.
    bool large;    ///< It makes good use of all cores, or of a GPU, by itself.
    bool any_gpu;  ///< It takes a GPU where there is one, and names none.
    std::shared_ptr<const JobList> jobs;
    std::uint64_t instance_digest;
    ReferenceValues::Key known_as;
  };

  /// Fits a run's hardware to the worker that does it.
  using Adapter = std::function<Hardware(const Run&, Hardware)>;

  /// Throws InputError.
  explicit SweepPlan(const Settings& settings);

  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }
  [[nodiscard]] const std::vector<NamedPath>& inputs() const { return inputs_; }

  /// The keys that version 1.0.0 may have given a run. They covered whichever of backend, threads
  /// and device its config spelled out; `saved_config` is a result's, which has all three.
  [[nodiscard]] std::vector<std::uint64_t> version1_keys(std::size_t run,
                                                         const Json& saved_config) const;

  /// Throws, naming the run, if one of `runs` could not start on this machine. Returns the most
  /// host memory to allow for any of them that is not large, in bytes.
  [[nodiscard]] double require_runnable(const std::vector<std::size_t>& runs,
                                        const Adapter& adapt) const;

  [[nodiscard]] RunResult execute(std::size_t run, const Adapter& adapt,
                                  const std::stop_token& stop) const;

  /// Of reading the jobs.
  [[nodiscard]] const std::set<std::string>& warnings() const { return warnings_; }

 private:
  [[nodiscard]] LoadedRun load(std::size_t run) const;
  /// The run's settings without the hardware that is not swept.
  [[nodiscard]] Settings portable_settings(std::size_t run) const;

  Grid grid_;
  std::vector<Run> runs_;
  std::vector<NamedPath> inputs_;
  std::set<std::string> warnings_;
};

/// The keys of a config that change where a run is done, and never its result.
inline constexpr std::array kHardwareKeys{"backend", "threads", "device"};

}  // namespace mega::experiment
