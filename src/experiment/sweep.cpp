#include "experiment/sweep.hpp"

#include <fmt/core.h>

#include <utility>

#include "experiment/cluster_workers.hpp"
#include "experiment/local_workers.hpp"
#include "experiment/outputs.hpp"
#include "io/input/reference_values.hpp"
#include "io/output/result.hpp"
#include "io/output/summary_table.hpp"
#include "io/text/text_file.hpp"
#include "mega/solve.hpp"
#include "system/resources.hpp"

namespace mega::experiment {
namespace {

std::vector<GroupSummary> summarise_finished(const SweepPlan& plan, const SweepResults& results,
                                             const std::optional<ReferenceValues>& reference) {
  std::vector<SweepRun> finished;
  for (std::size_t run = 0; run < results.size(); ++run) {
    const std::optional<RunResult>& result = results[run];
    if (!result || result->stop_reason == StopReason::kInterrupted) continue;
    const SweepPlan::Run& planned = plan.runs()[run];
    finished.push_back({plan.grid().coordinates(run), &*result,
                        reference ? reference->find(planned.known_as) : std::nullopt});
  }
  return summarise(finished, reference.has_value());
}

Outcome deliver_sweep(const Settings& settings, const Outputs& to, SweepQueue& queue,
                      Summary summary) {
  Outcome outcome;
  outcome.interrupted = !queue.complete();
  outcome.summary = summary_text(summary);
  outcome.result = {{"format", kResultFormat},
                    {"version", version()},
                    {"complete", !outcome.interrupted},
                    {"runs", Json::array()},
                    {"summary", summary_json(summary)}};
  for (std::optional<RunResult>& result : queue.results()) {
    outcome.lacks_schedule |= result && !result->has_schedule();
    if (result) outcome.result["runs"].push_back(result_json(*result));
    result.reset();  // The sequences of a large sweep should not be held twice.
  }

  outcome.result_saved = deliver(
      outcome, to.result, [&](auto& path) { write_file(path, dump_pretty(outcome.result)); });
  deliver(outcome, to.summary, [&](auto& path) { write_file(path, summary_csv(summary)); });
  deliver(outcome, to.report, [&](auto& path) {
    const std::string title = fmt::format("Sweep {}{}", settings.file().filename().string(),
                                          outcome.interrupted ? " (unfinished)" : "");
    write_file(path, summary_html(title, summary));
  });
  return outcome;
}

}  // namespace

Outcome run_sweep(const Settings& settings, const Context& context) {
  for (const char* key : {"output.schedule", "output.history"}) {
    if (const Setting* setting = settings.find(key)) {
      setting->fail(
          fmt::format("{} is for one run; a sweep writes output.result, with every schedule, and "
                      "output.summary",
                      key));
    }
  }
  const SweepPlan plan(settings);
  if (!context.is_writer()) {
    work_for_coordinator(plan, *context.cluster, context.stop);
    return {};
  }

  const Config shared = read_config(plan.grid().settings(0));
  Outputs output = shared.output;
  output.checkpoint = SweepCheckpoint::path_for(output, context);
  check_output_paths(output, plan.inputs(), context.resume);
  std::optional<ReferenceValues> reference;
  if (shared.reference_file)
    reference.emplace(read_text(*shared.reference_file), shared.reference_column.value_or(""),
                      shared.reference_file->parent_path());

  for (const std::string& note : settings.notes()) context.note(note);
  for (const std::string& warning : plan.warnings()) context.warn(warning);
  SweepCheckpoint checkpoint(plan, shared.output, context);
  SweepQueue queue(plan, checkpoint, context);
  if (context.cluster != nullptr) {
    // A rank does one run at a time, and that run checks its own memory.
    static_cast<void>(plan.require_runnable(queue.waiting(), on_rank(*context.cluster)));
    checkpoint.open();
    coordinate_ranks(plan, queue, *context.cluster);
  } else {
    const LocalWorkers workers(plan, queue, resolve_threads(shared.options.hardware.threads));
    const double bytes_each = plan.require_runnable(queue.waiting(), workers.adapter(0));
    checkpoint.open();
    workers.work(bytes_each);
  }
  if (queue.failure()) std::rethrow_exception(queue.failure());
  queue.report_progress();

  Outcome outcome =
      deliver_sweep(settings, output, queue, summarise_finished(plan, queue.results(), reference));
  checkpoint.close(outcome);
  return outcome;
}

}  // namespace mega::experiment
