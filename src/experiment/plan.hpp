#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <stop_token>
#include <vector>

#include "experiment/grid.hpp"
#include "io/config.hpp"
#include "io/output_file.hpp"

namespace mega::experiment {

/// A sweep's runs, all checked before the first one starts.
class Plan {
 public:
  struct Run {
    std::uint64_t key;  ///< Of its settings and its jobs: equal keys give equal results.
    double work;        ///< A guess, in no unit.
    bool wants_all_cores;
    std::shared_ptr<const io::JobList> jobs;
  };

  /// Throws InputError.
  explicit Plan(const io::Settings& settings);

  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }
  [[nodiscard]] const std::vector<io::NamedPath>& inputs() const { return inputs_; }

  /// Does one run and returns its result. `adapt` fits its hardware to this worker.
  [[nodiscard]] io::Json execute(std::size_t run, const std::function<Hardware(Hardware)>& adapt,
                                 const std::stop_token& stop) const;

 private:
  Grid grid_;
  std::vector<Run> runs_;
  std::vector<io::NamedPath> inputs_;
};

}  // namespace mega::experiment
