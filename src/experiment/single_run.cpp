#include "experiment/single_run.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "experiment/hardware_share.hpp"
#include "experiment/outputs.hpp"
#include "experiment/run_checkpoint.hpp"
#include "io/output/history_csv.hpp"
#include "io/output/report/report.hpp"
#include "io/output/result.hpp"
#include "io/output/run_summary.hpp"
#include "io/output/schedule_file.hpp"
#include "io/output/status.hpp"
#include "io/text/paths.hpp"
#include "solver/gpu_search.hpp"
#include "solver/replanning.hpp"
#include "solver/solve.hpp"

namespace mega::experiment {
namespace {

/// Refuses what one run cannot do, and checks the outputs, before it reads the jobs.
LoadedRun check_and_load(const Settings& settings, const Context& context) {
  const Config config = read_config(settings);
  for (const char* key : {"output.summary", "reference.file"}) {
    if (const Setting* setting = settings.find(key))
      setting->fail(fmt::format("{} needs a sweep", key));
  }
  if (config.options.algorithm == Algorithm::kExact) {
    if (context.resume) throw InputError(R"(--resume: the algorithm "exact" has no checkpoints)");
    if (config.output.checkpoint) context.note(R"(the algorithm "exact" writes no checkpoint)");
  }
  if (context.is_writer())
    check_output_paths(config.output, input_paths(settings, config), context.resume);

  LoadedRun run(config);
  // The summary has all notes, but a warning should not wait for a long run.
  for (const Notes::Note& note : run.instance.notes.all()) {
    if (note.is_warning && context.is_writer()) context.warn(note.text);
  }
  return run;
}

Sequences previous_sequences(const Instance& instance) {
  Sequences sequences(instance.machines());
  for (JobIndex job = 0; job < instance.previous.size(); ++job) {
    if (const std::optional<PreviousPlace>& place = instance.previous[job])
      sequences[place->machine].push_back(job);
  }
  for (Sequence& sequence : sequences)
    std::ranges::stable_sort(sequence, {},
                             [&](JobIndex job) { return instance.previous[job]->start.value(); });
  return sequences;
}

class SingleRun {
 public:
  SingleRun(const Settings& settings, const Context& context)
      : context_(context),
        run_(check_and_load(settings, context)),
        checkpoint_(run_, context, history_) {}

  Outcome run() {
    Options options = run_.options;
    const bool shared = context_.cluster != nullptr && options.algorithm != Algorithm::kExact &&
                        options.ga.islands > 1;
    if (context_.cluster != nullptr && !shared) {
      if (!context_.is_writer()) return {};
      context_.note("only a sweep or ga.islands is spread over ranks, so rank 0 runs this alone");
    }
    if (shared) options.hardware = share_of(options.hardware, context_.cluster);
    Persistence persistence{checkpoint_.persistence()};
    persistence.of_population.progress_may_lag = true;  // It is only shown and recorded.
    if (context_.is_writer()) {
      persistence.save_answer = [this](const GeneralSolution& answer) { save_answer(answer); };
    }
    if (!run_.instance.previous.empty() && run_.instance.general() != nullptr)
      return deliver_all(solve_again(*run_.instance.general(), previous_sequences(run_.instance),
                                     options, hooks()));
    ga::Communicator alone;
    const GeneralSolution solution = run_.instance.visit([&](const auto& problem) {
      return solve(problem, options, hooks(), persistence, shared ? *context_.cluster : alone);
    });
    return context_.is_writer() ? deliver_all(solution) : Outcome{};
  }

 private:
  Hooks hooks() {
    // A checkpoint always carries the history, for whatever a resumed run is asked to write.
    const bool keep = context_.is_writer() &&
                      (run_.config.output.need_history() || run_.config.output.checkpoint);
    return {context_.stop, [this, keep](const Progress& progress) {
              if (keep) history_.push_back(progress);
              if (context_.on_progress) context_.on_progress(run_.instance, run_.options, progress);
            }};
  }

  /// Only to files, which deliver_all() replaces if the process lives that long.
  void save_answer(const GeneralSolution& answer) const {
    constexpr double kSlowToDigestGenes = 5e7;
    const auto file = [](const OptionalPath& path) {
      return path && !is_stream(*path) ? path : std::nullopt;
    };
    const Outcome outcome =
        deliver_answer(answer, file(run_.config.output.result), file(run_.config.output.schedule));
    const auto n = static_cast<double>(run_.instance.row_length());
    if (outcome.result_saved || n * run_.options.ga.population.value_or(0) < kSlowToDigestGenes)
      return;
    context_.warn("stopping takes a moment, and no file holds the answer, so here it is\n" +
                  run_summary(run_.instance, run_.options, answer, /*whole_sequence=*/true));
  }

  [[nodiscard]] Outcome deliver_answer(const GeneralSolution& solution, const OptionalPath& result,
                                       const OptionalPath& schedule) const {
    Outcome outcome;
    outcome.result = result_json({run_.instance, solution, config_json(run_.config, run_.options)});
    outcome.interrupted = solution.stop_reason == StopReason::kInterrupted;
    outcome.lacks_schedule = !solution.feasible();
    outcome.result_saved = deliver(
        outcome, result, [&](auto& path) { write_file(path, dump_pretty(outcome.result)); });
    outcome.result_saved |= deliver(
        outcome, schedule, [&](auto& path) { write_schedule(path, run_.instance, solution); });
    return outcome;
  }

  Outcome deliver_all(const GeneralSolution& solution) {
    const Outputs& to = run_.config.output;
    Outcome outcome = deliver_answer(solution, to.result, to.schedule);
    deliver(outcome, to.history, [&](auto& path) { write_history(path, run_.instance, history_); });
    deliver(outcome, to.report,
            [&](auto& path) { write_file(path, report_html(run_.instance, solution, history_)); });

    if (has_gpu_fault(solution.platform)) context_.warn(solution.platform.note);
    if (outcome.lacks_schedule) context_.warn(miss_text(run_.instance, solution));
    const bool last_copy = !outcome.write_errors.empty() && !outcome.result_saved;
    outcome.summary.insert(0, run_summary(run_.instance, run_.options, solution, last_copy));
    if (checkpoint_.error()) outcome.write_errors.push_back(*checkpoint_.error());
    if (context_.wants_answer) outcome.answer = {run_.instance, solution};
    return outcome;
  }

  const Context& context_;
  const LoadedRun run_;
  std::vector<Progress> history_;
  RunCheckpoint checkpoint_;
};

}  // namespace

Outcome run_single(const Settings& settings, const Context& context) {
  return SingleRun(settings, context).run();
}

}  // namespace mega::experiment
