#include "experiment/run_checkpoint.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cstring>
#include <exception>
#include <fstream>

#include "experiment/outputs.hpp"
#include "io/checkpoint/checkpoint.hpp"
#include "io/text/paths.hpp"

namespace mega::experiment {

ga::Persistence RunCheckpoint::persistence() {
  ga::Persistence persistence{.interval_seconds = run_.config.output.checkpoint_seconds};
  if (const OptionalPath& path = context_.resume) {
    persistence.restore = [this, file = *path](ga::Islands& islands) {
      return restore(file, islands);
    };
  }
  if (const OptionalPath& path = run_.config.output.checkpoint) {
    persistence.save = [this, file = *path](const ga::SearchState& state, ga::Islands& islands) {
      save(file, state, islands);
    };
  }
  return persistence;
}

ga::SearchState RunCheckpoint::restore(const std::filesystem::path& path, ga::Islands& islands) {
  std::ifstream in(path, std::ios::binary);
  if (!in)
    throw InputError(
        fmt::format("{}: cannot open the checkpoint: {}", path.string(), std::strerror(errno)));
  Checkpoint checkpoint = read_checkpoint(
      in, path.string(), run_.instance, run_.options,
      [&](std::uint32_t island, const ga::Batch& batch) { islands.insert(island, batch); });
  history_ = std::move(checkpoint.history);
  // Version 1.0.0 saved only the rows of runs that wrote a history or a report.
  const std::size_t generations = std::size_t{checkpoint.state.generation} + 1;
  if (context_.is_writer() && run_.config.output.need_history() && history_.size() < generations) {
    context_.warn(fmt::format("{} has no history for {} of its {} generations", path.string(),
                              generations - history_.size(), generations));
  }
  context_.note(fmt::format("resuming after generation {}", checkpoint.state.generation));
  return checkpoint.state;
}

// A failed checkpoint does not end the run. Reading the members is a collective operation, so every
// process must finish it even if the writer's file has failed.
void RunCheckpoint::save(const std::filesystem::path& path, const ga::SearchState& state,
                         ga::Islands& islands) {
  bool broadcast = false;
  const auto members = [&](const BatchVisitor& write) {
    std::exception_ptr failure;
    islands.for_each_batch([&](const ga::Batch& batch) {
      try {
        if (!failure) write(batch);
      } catch (const WriteError&) {
        failure = std::current_exception();
      }
    });
    broadcast = true;
    if (failure) std::rethrow_exception(failure);
  };
  try {
    if (context_.is_writer()) {
      const bool resumed = context_.resume && same_file(path, *context_.resume);
      if (!owns_file_ && !resumed) keep_checkpoint_aside(path, context_);
      owns_file_ = true;
      write_checkpoint(path, run_.instance, run_.options, state, history_, members);
    }
    error_.reset();
  } catch (const WriteError& error) {
    if (!error_) context_.note(fmt::format("{}; the run goes on", error.what()));
    error_ = error.what();
  }
  if (!broadcast) members([](const ga::Batch& /*batch*/) {});
}

}  // namespace mega::experiment
