#include "exact/general/proofs/identical_context.hpp"

#include "search/iterated/construction.hpp"

namespace mega::exact::general {

IdenticalContext::IdenticalContext(const ReducedProblem& reduced, std::uint64_t seed,
                                   Workers& threads, const Limits& stops, Listener listener)
    : Context(threads, stops, std::move(listener.on_bound)),
      problem(reduced),
      on_schedule_(std::move(listener.on_schedule)),
      best_(search::dispatch(reduced)),
      local_search_(seed, threads, stops) {
  on_schedule_(best_);
}

Sequences IdenticalContext::sequences_of(std::span<const Visits> schedule) const {
  std::vector<double> ends(problem.size());
  for (const Visits& visits : schedule) {
    for (const Visit& visit : visits) ends[visit.job] = static_cast<double>(visit.end);
  }
  return search::list_schedule(problem, ends);
}

void IdenticalContext::offer(const Sequences& sequences) {
  search::Timetable other(problem, sequences);
  search::Timetable both = search::recombine(best_, other);
  if (search::Timetable& cheaper = other.cost() < both.cost() ? other : both;
      cheaper.cost() < upper()) {
    best_ = std::move(cheaper);
    on_schedule_(best_);
  }
  throw_if_done();
}

void IdenticalContext::improve(std::int64_t work) {
  for (const Sequences& found : local_search_.improve(best_, work)) offer(found);
}

void IdenticalContext::repair(const Sequences& sequences, std::int64_t work) {
  offer(local_search_.descend(problem, sequences, work));
}

/// Each job at its mean end. One that no path has run keeps that of the best schedule.
Sequences IdenticalContext::rounded(const Ascent& ascent) const {
  std::vector<double> ends(problem.size());
  for (JobIndex job = 0; job < ends.size(); ++job) {
    const Ascent::Usage& usage = ascent.usage()[job];
    ends[job] = usage.runs > 0 ? usage.mean_end() : static_cast<double>(best_.end_of(job));
  }
  return search::list_schedule(problem, ends);
}

void IdenticalContext::search_near(const Ascent& ascent, std::int64_t work) {
  repair(rounded(ascent), work);
}

std::optional<Sequences> IdenticalContext::cheaper_near(const Ascent& ascent,
                                                        std::int64_t work) const {
  search::IteratedSearch search(problem, rounded(ascent), 0);
  search.run(work);
  return search.best_cost() < upper() ? std::optional(search.best()) : std::nullopt;
}

}  // namespace mega::exact::general
