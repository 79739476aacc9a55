#include "experiment/sweep_checkpoint.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "experiment/outputs.hpp"
#include "io/text/paths.hpp"

namespace mega::experiment {
namespace {

/// One saved config for each kind of hardware that the runs outside `known` used.
std::map<std::string, Json> hardware_used(const JournalContent& saved,
                                          const std::set<std::uint64_t>& known) {
  std::map<std::string, Json> configs;
  for (const auto& [key, result] : saved.runs) {
    if (known.contains(key) || !result.contains("config")) continue;
    Json hardware = Json::object();
    for (const char* name : kHardwareKeys) {
      if (result["config"].contains(name)) hardware[name] = result["config"][name];
    }
    configs.emplace(dump_compact(hardware), hardware);
  }
  return configs;
}

}  // namespace

OptionalPath SweepCheckpoint::path_for(const Outputs& output, const Context& context) {
  if (output.checkpoint) return output.checkpoint;
  if (context.resume) return context.resume;
  for (const OptionalPath& path : {output.result, output.summary, output.report}) {
    if (path && !is_stream(*path)) return path->string() + ".checkpoint";
  }
  return std::nullopt;
}

SweepCheckpoint::SweepCheckpoint(const SweepPlan& plan, const Outputs& output,
                                 const Context& context)
    : plan_(plan),
      context_(context),
      path_(path_for(output, context)),
      temporary_(!output.checkpoint && !context.resume),
      results_(plan.runs().size()) {
  JournalContent own;
  if (std::error_code unknown; path_ && std::filesystem::is_regular_file(*path_, unknown) &&
                               !std::filesystem::is_empty(*path_, unknown)) {
    own = read_journal(*path_);
  }
  finished_earlier_ = own.complete;
  if (own.complete && !context.resume) return;
  foreign_runs_ = reuse(own, path_);

  if (context.resume) {
    imported_ = read_journal(*context.resume);
    if (!imported_.runs.empty() && reuse(imported_, context.resume) == imported_.runs.size()) {
      throw InputError(
          fmt::format("{}: the checkpoint is from another sweep: none of its runs is in this one",
                      context.resume->string()));
    }
    std::erase_if(imported_.runs, [&](const auto& run) { return own.runs.contains(run.first); });
  }
  const auto done = std::count_if(results_.begin(), results_.end(),
                                  [](const auto& result) { return result.has_value(); });
  if (done == 0) return;
  context.note(fmt::format("resuming: {} of {} runs are done in {}", done, results_.size(),
                           (context.resume ? context.resume : path_)->string()));
}

std::size_t SweepCheckpoint::reuse(const JournalContent& saved, const OptionalPath& file) {
  std::set<std::uint64_t> reused;
  const auto look_up = [&](std::size_t run, std::uint64_t key) {
    if (const auto found = saved.runs.find(key); found != saved.runs.end()) {
      results_[run] = read_result(found->second, file->string());
      reused.insert(key);
    }
  };
  for (std::size_t run = 0; run < results_.size(); ++run) look_up(run, plan_.runs()[run].key);
  for (const auto& [text, config] : hardware_used(saved, reused)) {
    for (std::size_t run = 0; run < results_.size(); ++run) {
      for (const std::uint64_t key : plan_.version1_keys(run, config)) look_up(run, key);
    }
  }
  return saved.runs.size() - reused.size();
}

void SweepCheckpoint::open() {
  if (!path_) return;
  if (finished_earlier_ && !context_.resume) keep_checkpoint_aside(*path_, context_);
  journal_ = std::make_unique<Journal>(*path_);
  for (const auto& [key, result] : imported_.runs) journal_->append(key, result);
  imported_ = {};
}

template <class Write>
void SweepCheckpoint::write(Write write) {
  try {
    if (journal_) write(*journal_);
  } catch (const WriteError& error) {
    journal_.reset();  // After half a line, any more would look like damage.
    error_ = error.what();
    context_.note(
        fmt::format("{}; the sweep goes on, but can no longer be resumed from here", error.what()));
  }
}

void SweepCheckpoint::save(std::size_t run, const RunResult& result) {
  write([&](Journal& journal) { journal.append(plan_.runs()[run].key, result_json(result)); });
}

void SweepCheckpoint::close(Outcome& outcome) {
  if (!path_) return;
  if (outcome.interrupted || !outcome.write_errors.empty()) {
    outcome.summary += fmt::format(
        "Finished runs are in {}; the same command goes on from there.\n", path_->string());
  } else if (foreign_runs_ > 0 && !finished_earlier_) {
    // Marked as complete, the file would not be resumed by the sweep that they belong to.
    if (temporary_) write([](Journal& journal) { journal.remove_appended(); });
    context_.note(fmt::format("{} keeps {} saved run{} of another sweep", path_->string(),
                              foreign_runs_, foreign_runs_ == 1 ? "" : "s"));
  } else if (temporary_) {
    std::error_code left_behind;
    std::filesystem::remove(*path_, left_behind);
  } else {
    write([](Journal& journal) { journal.mark_complete(); });
  }
  if (error_) outcome.write_errors.push_back(*error_);
}

}  // namespace mega::experiment
