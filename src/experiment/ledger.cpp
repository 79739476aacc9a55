#include "experiment/ledger.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/names.hpp"

namespace mega::experiment {

bool was_interrupted(const io::Json& result) {
  return result.at("stop_reason") == io::name_of(StopReason::kInterrupted);
}

Ledger::Ledger(const Plan& plan, const io::OptionalPath& journal, const Context& context)
    : plan_(plan),
      context_(context),
      forward_stop_(context.stop, [this] { stop_.request_stop(); }),
      results_(plan.runs().size()) {
  io::JournalContent earlier;
  io::OptionalPath source = context.resume;
  if (std::error_code unknown;
      !source && journal && std::filesystem::is_regular_file(*journal, unknown))
    source = journal;
  if (source) earlier = io::read_journal(*source);
  if (earlier.complete && !context.resume) earlier = {};

  for (std::size_t run = 0; run < results_.size(); ++run) {
    const Plan::Run& planned = plan.runs()[run];
    if (const auto found = earlier.runs.find(planned.key); found != earlier.runs.end()) {
      results_[run] = found->second;
      ++done_;
    } else {
      (planned.wants_all_cores ? large_ : small_).push_back(run);
      work_left_ += planned.work;
    }
  }
  if (context.resume && done_ == 0 && !earlier.runs.empty()) {
    throw InputError(
        fmt::format("{}: the checkpoint is from another sweep: none of its runs is in this one",
                    context.resume->string()));
  }
  if (source && done_ > 0)
    context.note(fmt::format("resuming: {} of {} runs are done in {}", done_, results_.size(),
                             source->string()));
  // Runs of another sweep stay in it: they may have taken hours.
  if (journal) journal_ = std::make_unique<io::Journal>(*journal, earlier.runs);
}

std::size_t Ledger::small_runs_waiting() {
  const std::lock_guard lock(mutex_);
  return small_.size();
}

std::optional<std::size_t> Ledger::take(Size size) {
  const std::lock_guard lock(mutex_);
  std::deque<std::size_t>& queue = size == Size::kAny && !large_.empty() ? large_ : small_;
  if (queue.empty() || stop_.stop_requested()) return std::nullopt;
  const std::size_t run = queue.front();
  queue.pop_front();
  return run;
}

template <class Write>
void Ledger::write_journal(Write write) {
  try {
    if (journal_) write(*journal_);
  } catch (const io::WriteError& error) {
    journal_.reset();  // After half a line, any more would look like damage.
    journal_error_ = error.what();
    context_.note(
        fmt::format("{}; the sweep goes on, but can no longer be resumed from here", error.what()));
  }
}

void Ledger::finish(std::size_t run, io::Json result) {
  const std::lock_guard lock(mutex_);
  if (was_interrupted(result)) {
    stop_.request_stop();  // The signal may have reached one process only.
  } else {
    const Plan::Run& planned = plan_.runs()[run];
    write_journal([&](io::Journal& journal) { journal.append(planned.key, result); });
    ++done_;
    work_done_ += planned.work;
    work_left_ -= planned.work;
    last_finish_ = clock_.seconds();
  }
  results_[run] = std::move(result);
}

void Ledger::fail(std::exception_ptr failure) {
  const std::lock_guard lock(mutex_);
  if (!failure_) failure_ = std::move(failure);
  stop_.request_stop();
}

void Ledger::report_progress() {
  const std::lock_guard lock(mutex_);
  if (!context_.on_sweep) return;
  SweepProgress progress{done_, results_.size(), clock_.seconds(), std::nullopt};
  if (work_done_ > 0) {
    progress.seconds_left =
        std::max(0.0, last_finish_ * (1 + work_left_ / work_done_) - progress.seconds);
  }
  context_.on_sweep(progress);
}

void Ledger::close_journal() {
  write_journal([](io::Journal& journal) { journal.mark_complete(); });
}

}  // namespace mega::experiment
