#include "experiment/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "experiment/delivery.hpp"
#include "ga/digest.hpp"
#include "io/result.hpp"
#include "mega/solve.hpp"

namespace mega::experiment {
namespace {

/// Every result holds its sequence until the sweep ends.
constexpr std::size_t kMaxSweepJobs = 100'000'000;
/// Below this many genes, runs side by side use the cores better than threads within a run do.
constexpr double kLargeRunGenes = 8e6;

std::string settings_text(const io::Settings& settings,
                          const std::function<bool(const std::string&)>& wanted) {
  std::string text;
  for (const auto& [key, setting] : settings.values()) {
    if (wanted(key)) text += fmt::format("{}={}\n", key, io::dump_compact(*setting.value));
  }
  return text;
}

double guess_work(const Options& options, double n) {
  if (options.algorithm == Algorithm::kExact) return n;
  double generations = options.ga.generations.value_or(0);
  if (options.stop.stall_generations)
    generations = std::min(generations, 1.3 * *options.stop.stall_generations);
  return options.ga.population.value_or(0) * (n + 100) * (generations + 2);
}

}  // namespace

Plan::Plan(const io::Settings& settings) : grid_(settings) {
  std::map<std::string, std::shared_ptr<const io::JobList>> loaded;
  std::size_t total_jobs = 0;
  for (std::size_t run = 0; run < grid_.size(); ++run) {
    const io::Settings own = grid_.settings(run);
    const io::Config config = io::read_config(own);
    auto& jobs = loaded[settings_text(own, [](auto& key) { return key.starts_with("instance."); })];
    if (!jobs) {
      jobs = std::make_shared<io::JobList>(io::load_jobs(config));
      for (const io::NamedPath& input : input_paths(own, config)) {
        if (std::find(inputs_.begin(), inputs_.end(), input) == inputs_.end())
          inputs_.push_back(input);
      }
    }
    total_jobs += jobs->jobs.size();
    if (total_jobs > kMaxSweepJobs) {
      throw InputError(
          fmt::format("{}: the sweep's runs have more jobs in all than the limit of {}",
                      settings.name(), kMaxSweepJobs));
    }
    const io::Instance instance = io::make_instance(*jobs, config.h, config.due_date);
    const Options options = io::options_for(config, instance);

    ga::Digest key;
    key.add(settings_text(own, [](auto& name) {
      return !name.starts_with("output.") && !name.starts_with("reference.");
    }));
    key.add(std::array{instance.digest()});
    for (const std::string& id : instance.names.ids) key.add(id + '\n');
    const auto n = static_cast<double>(instance.problem.size());
    // Runs that compare thread counts would spoil each other's times.
    const bool alone = grid_.coordinates(run).contains("threads") ||
                       (options.algorithm == Algorithm::kMega &&
                        n * options.ga.population.value_or(0) >= kLargeRunGenes);
    runs_.push_back({key.value(), guess_work(options, n), alone, jobs});
  }
}

io::Json Plan::execute(std::size_t run, const std::function<Hardware(Hardware)>& adapt,
                       const std::stop_token& stop) const {
  io::Config config = io::read_config(grid_.settings(run));
  const io::Instance instance = io::make_instance(*runs_[run].jobs, config.h, config.due_date);
  const Options options = io::options_for(config, instance);
  Options here = options;
  here.hardware = adapt(options.hardware);
  const Solution solution = solve(instance.problem, here, {stop});

  // These are the sweep's. Without them the run's config can be run by itself.
  config.output = {};
  config.reference_file.reset();
  config.reference_column.reset();
  return io::result_json(instance, solution, io::config_json(config, options));
}

}  // namespace mega::experiment
