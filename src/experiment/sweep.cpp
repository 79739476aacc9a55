#include "experiment/sweep.hpp"

#include <fmt/core.h>

#include <utility>

#include "experiment/outputs.hpp"
#include "experiment/summary.hpp"
#include "experiment/local_workers.hpp"
#include "output/result.hpp"
#include "output/summary_table.hpp"
#include "mega/solve.hpp"
#include "system/resources.hpp"

namespace mega::experiment {
namespace {

Outcome deliver_sweep(const io::Settings& settings, const io::Outputs& to, Ledger& ledger,
                      io::Json summary) {
  Outcome outcome;
  outcome.interrupted = !ledger.complete();
  outcome.summary = io::summary_text(summary);
  std::erase_if(ledger.results(), [](const io::Json& run) { return run.is_null(); });
  outcome.result = {{"format", io::kResultFormat},
                    {"version", version()},
                    {"complete", !outcome.interrupted},
                    {"runs", nullptr},
                    {"summary", summary}};
  outcome.result["runs"] = std::move(ledger.results());

  outcome.result_saved = deliver(outcome, to.result, [&](auto& path) {
    io::write_file(path, io::dump_pretty(outcome.result));
  });
  deliver(outcome, to.summary, [&](auto& path) { io::write_file(path, io::summary_csv(summary)); });
  deliver(outcome, to.report, [&](auto& path) {
    const std::string title = fmt::format("Sweep {}{}", settings.file().filename().string(),
                                          outcome.interrupted ? " (unfinished)" : "");
    io::write_file(path, io::summary_html(title, summary));
  });
  return outcome;
}

}  // namespace

Outcome run_sweep(const io::Settings& settings, const Context& context) {
  for (const char* key : {"output.schedule", "output.history"}) {
    if (const io::Setting* setting = settings.find(key)) {
      setting->fail(
          fmt::format("{} is for one run; a sweep writes output.result, with every schedule, and "
                      "output.summary",
                      key));
    }
  }
  const Plan plan(settings);
  if (!context.is_writer()) {
    serve_dealer(plan, *context.cluster, context.stop);
    return {};
  }

  const io::Config shared = io::read_config(plan.grid().settings(0));
  io::Outputs output = shared.output;
  output.checkpoint = SweepCheckpoint::path_for(output, context);
  check_output_paths(output, plan.inputs(), context.resume);
  std::optional<io::ReferenceValues> reference;
  if (shared.reference_file)
    reference.emplace(io::read_text(*shared.reference_file), shared.reference_column.value_or(""));

  for (const std::string& note : settings.notes()) context.note(note);
  SweepCheckpoint checkpoint(plan, shared.output, context);
  Ledger ledger(plan, checkpoint, context);
  if (context.cluster != nullptr) {
    plan.require_runnable(ledger.waiting(), on_rank(*context.cluster));
    checkpoint.open();
    deal_to_cluster(plan, ledger, *context.cluster);
  } else {
    const LocalWorkers workers(plan, ledger, resolve_threads(shared.options.hardware.threads));
    plan.require_runnable(ledger.waiting(), workers.adapter(0));
    checkpoint.open();
    workers.work();
  }
  if (ledger.failure()) std::rethrow_exception(ledger.failure());
  ledger.report_progress();

  Outcome outcome =
      deliver_sweep(settings, output, ledger, summarise(plan.grid(), ledger.results(), reference));
  checkpoint.close(outcome);
  return outcome;
}

}  // namespace mega::experiment
