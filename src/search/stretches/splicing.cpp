#include "search/stretches/splicing.hpp"

#include <algorithm>
#include <utility>

namespace mega::search {
namespace {

Sequence replaced(const TimedSchedule& schedule, const Replacement& replacement) {
  const Sequence& own = schedule[replacement.machine].jobs;
  const Sequence& rest = schedule[replacement.rest_machine].jobs;
  Sequence jobs;
  jobs.reserve(replacement.kept + replacement.jobs.size() + rest.size() - replacement.rest_from);
  jobs.insert(jobs.end(), own.begin(), own.begin() + replacement.kept);
  jobs.insert(jobs.end(), replacement.jobs.begin(), replacement.jobs.end());
  jobs.insert(jobs.end(), rest.begin() + replacement.rest_from, rest.end());
  return jobs;
}

}  // namespace

void splice(std::vector<Proposal> proposals, const LocalSearch& search, Rate miss_rate,
            Cost tolerance, TimedSchedule& schedule) {
  std::ranges::stable_sort(proposals, {}, &Proposal::predicted_rise);
  std::vector<bool> is_changed(schedule.size());
  for (const auto& [replacements, predicted_rise] : proposals) {
    if (std::ranges::any_of(replacements,
                            [&](const Replacement& one) { return is_changed[one.machine]; }))
      continue;
    std::vector<TimedSequence> timed;
    Cost rise = 0;
    for (const Replacement& one : replacements) {
      timed.push_back(search.time(one.machine, replaced(schedule, one), miss_rate));
      rise += timed.back().cost - schedule[one.machine].cost;
    }
    if (rise > std::max<Cost>(predicted_rise, 0) + tolerance) continue;
    for (std::size_t k = 0; k < timed.size(); ++k) {
      is_changed[replacements[k].machine] = true;
      schedule[replacements[k].machine] = std::move(timed[k]);
    }
  }
}

}  // namespace mega::search
