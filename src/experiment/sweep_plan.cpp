#include "experiment/sweep_plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "experiment/outputs.hpp"
#include "ga/digest.hpp"
#include "io/text/strings.hpp"
#include "solver/solve.hpp"

namespace mega::experiment {
namespace {

/// Every result holds its sequence until the sweep ends.
constexpr std::size_t kMaxSweepJobs = 100'000'000;
/// Each run's result has all of its own.
constexpr std::size_t kMostWarnings = 50;
/// Below this many genes, runs side by side use the cores better than threads within a run do.
constexpr double kLargeRunGenes = 8e6;

std::string settings_text(const Settings& settings,
                          const std::function<bool(const std::string&)>& wanted) {
  std::string text;
  for (const auto& [key, setting] : settings.values()) {
    if (wanted(key)) text += fmt::format("{}={}\n", key, dump_compact(*setting.value));
  }
  return text;
}

std::uint64_t key_of(const Settings& settings, const SweepPlan::Run& run) {
  ga::Digest key;
  key.add(settings_text(settings, [](auto& name) {
    return !name.starts_with("output.") && !name.starts_with("reference.");
  }));
  key.add(std::array{run.instance_digest});
  for (const std::string& id : run.jobs->names.ids) key.add(id + '\n');
  for (const PlantList::Machine& machine : run.jobs->plant.machines) key.add(machine.name + '\n');
  return key.value();
}

/// Exact runs side by side would each want all of a GPU, so they take one only when told to.
Backend backend_in_sweep(const Options& options) {
  const Backend wanted = options.hardware.backend;
  return options.algorithm == Algorithm::kExact && wanted == Backend::kAuto ? Backend::kCpu
                                                                            : wanted;
}

double guess_work(const Options& options, double n) {
  if (options.algorithm == Algorithm::kExact) return n;
  double generations = options.ga.generations.value_or(0);
  if (options.stop.stall_generations)
    generations = std::min(generations, 1.3 * *options.stop.stall_generations);
  constexpr double kLocalSearchWork = 10'000;  // Against one evaluation.
  const double each = options.algorithm == Algorithm::kMemetic
                          ? kLocalSearchWork * n * options.ga.stretches
                          : n + 100;
  return options.ga.population.value_or(0) * each * (generations + 2);
}

}  // namespace

SweepPlan::SweepPlan(const Settings& settings) : grid_(settings) {
  std::map<std::string, std::shared_ptr<const JobList>> loaded;
  std::size_t total_jobs = 0;
  for (std::size_t run = 0; run < grid_.size(); ++run) {
    const Settings own = grid_.settings(run);
    const Config config = read_config(own);
    if (const Setting* previous = own.find("previous"))
      previous->fail("a sweep cannot plan again from a previous plan");
    auto& jobs = loaded[settings_text(
        own, [](auto& key) { return is_within(key, "instance") || is_within(key, "calendar"); })];
    if (!jobs) {
      jobs = std::make_shared<JobList>(load_jobs(config));
      for (const NamedPath& input : input_paths(own, config)) {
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
    const LoadedRun loaded_run(config, *jobs);
    const Instance& instance = loaded_run.instance;
    for (const Notes::Note& note : instance.notes.all()) {
      if (note.is_warning && warnings_.size() < kMostWarnings)
        warnings_.insert(instance.source + ": " + note.text);
    }
    const Options& options = loaded_run.options;
    const auto n = static_cast<double>(instance.size());
    const bool is_mega = options.algorithm == Algorithm::kMega;
    // Runs that compare thread counts would spoil each other's times.
    const bool compares_threads = grid_.coordinates(run).contains("threads");
    const Backend backend = backend_in_sweep(options);
    Run& planned = runs_.emplace_back(
        Run{.key = 0,
            .work = guess_work(options, n),
            .large = compares_threads ||
                     (is_mega && n * options.ga.population.value_or(0) >= kLargeRunGenes),
            .any_gpu = (backend == Backend::kCuda || backend == Backend::kAuto) &&
                       own.find("device") == nullptr,
            .jobs = jobs,
            .instance_digest = instance.digest(),
            .known_as = {config.due_date ? std::nullopt : config.file, instance.size(),
                         config.benchmark_k.value_or(config.file_k.value_or(1)), config.h,
                         instance.machines()}});
    planned.key = key_of(portable_settings(run), planned);
  }
}

Settings SweepPlan::portable_settings(std::size_t run) const {
  Settings settings = grid_.settings(run);
  const Json swept = grid_.coordinates(run);
  for (const char* key : kHardwareKeys) {
    if (!swept.contains(key)) settings.override(key, Json());
  }
  return settings;
}

std::vector<std::uint64_t> SweepPlan::version1_keys(std::size_t run,
                                                    const Json& saved_config) const {
  std::vector<Settings> spellings{portable_settings(run)};
  for (const char* key : kHardwareKeys) {
    if (spellings.front().find(key) != nullptr) continue;  // It is swept.
    for (Settings with_key : std::vector(spellings)) {
      with_key.override(key, saved_config.value(key, Json()));
      spellings.push_back(std::move(with_key));
    }
  }
  spellings.front() = grid_.settings(run);  // The first gave Run::key.
  std::vector<std::uint64_t> keys;
  keys.reserve(spellings.size());
  for (const Settings& settings : spellings) keys.push_back(key_of(settings, runs_[run]));
  return keys;
}

LoadedRun SweepPlan::load(std::size_t run) const {
  return {read_config(grid_.settings(run)), *runs_[run].jobs};
}

double SweepPlan::require_runnable(const std::vector<std::size_t>& runs,
                                   const Adapter& adapt) const {
  std::set<std::tuple<std::size_t, std::size_t, StartRule, Algorithm, std::uint32_t, std::uint32_t,
                      Validate, Backend, unsigned, int, bool>>
      passed;
  double most_bytes = 0;
  for (const std::size_t run : runs) {
    LoadedRun loaded = load(run);
    const Instance& instance = loaded.instance;
    Options& options = loaded.options;
    const Hardware hardware = options.hardware = adapt(runs_[run], options.hardware);
    const bool new_demands =
        passed
            .emplace(instance.problem.index(), instance.row_length(), options.ga.rules.start_rule,
                     options.algorithm, options.ga.population.value_or(0), options.ga.stretches,
                     options.validate, hardware.backend, hardware.threads, hardware.device,
                     runs_[run].large)
            .second;
    if (!new_demands) continue;
    const auto in_this_run = [&](const Error& error) {
      return fmt::format("run {} of the sweep, {}: {}", run + 1,
                         printable(dump_compact(grid_.coordinates(run)), 200), error.what());
    };
    try {
      const double bytes = instance.visit(
          [&](const auto& problem) { return mega::require_runnable(problem, options); });
      if (!runs_[run].large) most_bytes = std::max(most_bytes, bytes);
    } catch (const InputError& error) {
      throw InputError(in_this_run(error));
    } catch (const UnavailableError& error) {
      throw UnavailableError(in_this_run(error));
    }
  }
  return most_bytes;
}

RunResult SweepPlan::execute(std::size_t run, const Adapter& adapt,
                             const std::stop_token& stop) const {
  auto [config, instance, options] = load(run);
  Options here = options;
  here.hardware = adapt(runs_[run], options.hardware);
  here.hardware.backend = backend_in_sweep(here);
  ga::Communicator alone;
  const GeneralSolution solution =
      instance.visit([&](const auto& problem) { return solve(problem, here, {stop}, {}, alone); });

  // These are the sweep's. Without them the run's config can be run by itself.
  config.output = {};
  config.reference_file.reset();
  config.reference_column.reset();
  return {instance, solution, config_json(config, options)};
}

}  // namespace mega::experiment
