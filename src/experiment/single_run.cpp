#include "experiment/single_run.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cstring>
#include <exception>
#include <fstream>
#include <utility>

#include "checkpoint/checkpoint.hpp"
#include "experiment/hardware_share.hpp"
#include "experiment/outputs.hpp"
#include "output/report.hpp"
#include "output/result.hpp"
#include "output/run_summary.hpp"
#include "solver/solve.hpp"

namespace mega::experiment {
namespace {

class SingleRun {
 public:
  SingleRun(const Settings& settings, const Context& context)
      : context_(context),
        config_(read_config(settings)),
        instance_(load(settings)),
        options_(options_for(config_, instance_)) {}

  Outcome run() {
    const bool shared = context_.cluster != nullptr && options_.algorithm == Algorithm::kMega &&
                        options_.ga.islands > 1;
    if (context_.cluster != nullptr && !shared) {
      if (!context_.is_writer()) return {};
      context_.note("only a sweep or ga.islands is spread over ranks, so rank 0 runs this alone");
    }
    Options here = options_;
    if (shared) here.hardware = share_of(here.hardware, context_.cluster);
    ga::Communicator alone;
    const Solution solution = solve_with(instance_.problem, here, hooks(), persistence(),
                                         shared ? *context_.cluster : alone);
    return context_.is_writer() ? deliver_all(solution) : Outcome{};
  }

 private:
  [[nodiscard]] Instance load(const Settings& settings) const {
    for (const char* key : {"output.summary", "reference.file"}) {
      if (const Setting* setting = settings.find(key))
        setting->fail(fmt::format("{} needs a sweep", key));
    }
    if (config_.options.algorithm == Algorithm::kExact) {
      if (context_.resume)
        throw InputError(R"(--resume: the algorithm "exact" has no checkpoints)");
      if (config_.output.checkpoint) context_.note(R"(the algorithm "exact" writes no checkpoint)");
    }
    if (context_.is_writer())
      check_output_paths(config_.output, input_paths(settings, config_), context_.resume);
    const JobList jobs = load_jobs(config_);
    Instance instance = make_instance(jobs, config_.h, config_.due_date);
    const Decimal due = instance.time(instance.problem.due_date());
    if (jobs.due_date && jobs.due_date->text() != due.text()) {
      context_.note(
          fmt::format("the due date {} replaces the file's {}", due.text(), jobs.due_date->text()));
    }
    return instance;
  }

  [[nodiscard]] bool writes_history() const {
    return config_.output.history || config_.output.report;
  }

  Hooks hooks() {
    // A checkpoint always carries the history, for whatever a resumed run is asked to write.
    const bool keep = context_.is_writer() && (writes_history() || config_.output.checkpoint);
    return {context_.stop, [this, keep](const Progress& progress) {
              if (keep) history_.push_back(progress);
              if (context_.on_progress) context_.on_progress(instance_, options_, progress);
            }};
  }

  ga::Persistence persistence() {
    ga::Persistence persistence{.interval_seconds = config_.output.checkpoint_seconds};
    if (const OptionalPath& path = context_.resume) {
      persistence.restore = [this, file = *path](ga::Islands& islands) {
        return restore(file, islands);
      };
    }
    if (const OptionalPath& path = config_.output.checkpoint) {
      persistence.save = [this, file = *path](const ga::SearchState& state, ga::Islands& islands) {
        save(file, state, islands);
      };
    }
    if (context_.is_writer()) {
      persistence.save_answer = [this](const Solution& answer) { save_answer(answer); };
    }
    return persistence;
  }

  /// Only to files, which deliver_all() replaces if the process lives that long.
  void save_answer(const Solution& answer) const {
    constexpr double kSlowToDigestGenes = 5e7;
    const auto file = [](const OptionalPath& path) {
      return path && !is_stream(*path) ? path : std::nullopt;
    };
    const Outcome outcome =
        deliver_answer(answer, file(config_.output.result), file(config_.output.schedule));
    const auto n = static_cast<double>(instance_.problem.size());
    if (outcome.result_saved || n * options_.ga.population.value_or(0) < kSlowToDigestGenes) return;
    context_.warn("stopping takes a moment, and no file holds the answer, so here it is\n" +
                  run_summary(instance_, options_, answer, /*whole_sequence=*/true));
  }

  ga::SearchState restore(const std::filesystem::path& path, ga::Islands& islands) {
    std::ifstream in(path, std::ios::binary);
    if (!in)
      throw InputError(
          fmt::format("{}: cannot open the checkpoint: {}", path.string(), std::strerror(errno)));
    Checkpoint checkpoint = read_checkpoint(
        in, path.string(), instance_, options_,
        [&](std::uint32_t island, const ga::Batch& batch) { islands.insert(island, batch); });
    history_ = std::move(checkpoint.history);
    // Version 1.0.0 saved only the rows of runs that wrote a history or a report.
    const std::size_t generations = std::size_t{checkpoint.state.generation} + 1;
    if (context_.is_writer() && writes_history() && history_.size() < generations) {
      context_.warn(fmt::format("{} has no history for {} of its {} generations", path.string(),
                                generations - history_.size(), generations));
    }
    context_.note(fmt::format("resuming after generation {}", checkpoint.state.generation));
    return checkpoint.state;
  }

  // A failed checkpoint does not end the run. All processes pass the members round, whatever
  // becomes of the file.
  void save(const std::filesystem::path& path, const ga::SearchState& state, ga::Islands& islands) {
    bool passed_round = false;
    const auto members = [&](const BatchVisitor& write) {
      std::exception_ptr failure;
      islands.for_each_batch([&](const ga::Batch& batch) {
        try {
          if (!failure) write(batch);
        } catch (const WriteError&) {
          failure = std::current_exception();
        }
      });
      passed_round = true;
      if (failure) std::rethrow_exception(failure);
    };
    try {
      if (context_.is_writer()) {
        const bool resumed = context_.resume && same_file(path, *context_.resume);
        if (!owns_checkpoint_ && !resumed) keep_checkpoint_aside(path, context_);
        owns_checkpoint_ = true;
        write_checkpoint(path, instance_, options_, state, history_, members);
      }
      checkpoint_error_.reset();
    } catch (const WriteError& error) {
      if (!checkpoint_error_) context_.note(fmt::format("{}; the run goes on", error.what()));
      checkpoint_error_ = error.what();
    }
    if (!passed_round) members([](const ga::Batch& /*batch*/) {});
  }

  [[nodiscard]] Outcome deliver_answer(const Solution& solution, const OptionalPath& result,
                                       const OptionalPath& schedule) const {
    Outcome outcome;
    outcome.result = result_json(instance_, solution, config_json(config_, options_));
    outcome.interrupted = solution.stop_reason == StopReason::kInterrupted;
    outcome.result_saved = deliver(
        outcome, result, [&](auto& path) { write_file(path, dump_pretty(outcome.result)); });
    outcome.result_saved |= deliver(
        outcome, schedule, [&](auto& path) { write_schedule(path, instance_, solution.schedule); });
    return outcome;
  }

  Outcome deliver_all(const Solution& solution) {
    const Outputs& to = config_.output;
    Outcome outcome = deliver_answer(solution, to.result, to.schedule);
    deliver(outcome, to.history, [&](auto& path) { write_history(path, instance_, history_); });
    deliver(outcome, to.report,
            [&](auto& path) { write_file(path, report_html(instance_, solution, history_)); });

    const bool last_copy = !outcome.write_errors.empty() && !outcome.result_saved;
    outcome.summary.insert(0, run_summary(instance_, options_, solution, last_copy));
    if (checkpoint_error_) outcome.write_errors.push_back(*checkpoint_error_);
    return outcome;
  }

  const Context& context_;
  Config config_;
  Instance instance_;
  Options options_;
  std::vector<Progress> history_;
  bool owns_checkpoint_ = false;  ///< Whatever is at its path is this run's to replace.
  std::optional<std::string> checkpoint_error_;
};

}  // namespace

Outcome run_single(const Settings& settings, const Context& context) {
  return SingleRun(settings, context).run();
}

}  // namespace mega::experiment
