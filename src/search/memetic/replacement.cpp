#include "search/memetic/replacement.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace mega::search {
namespace {

struct Candidate {
  explicit Candidate(Individual&& one)
      : individual(std::move(one)),
        predecessors(individual.ends.size()),
        apart(predecessors.size()) {
    for (const Sequence& sequence : individual.sequences) {
      for (std::size_t i = 0; i < sequence.size(); ++i)
        predecessors[sequence[i]] = sequence[i > 0 ? i - 1 : 0];
    }
  }

  [[nodiscard]] std::size_t distance_to(const Candidate& other) const {
    // Jobs that cost nothing can be shuffled at will, and that makes no new schedule.
    if (individual.score == other.individual.score) return 0;
    unsigned count = 0;
    for (std::size_t job = 0; job < predecessors.size(); ++job)
      count += predecessors[job] != other.predecessors[job] ? 1 : 0;
    return count;
  }

  Individual individual;
  Sequence predecessors;  ///< A machine's first job has itself.
  std::size_t apart;      ///< From the nearest survivor.
};

}  // namespace

void rank(std::span<Individual> members) {
  std::ranges::stable_sort(members.subspan(1), {}, &Individual::score);
  if (members.size() > 1 && members[1].score < members[0].score) members[0] = members[1];
}

void keep_best_apart(std::vector<Individual>& members, std::span<Individual> children,
                     std::size_t distance) {
  std::vector<Candidate> candidates;
  for (const std::span<Individual> group : {children, std::span(members)}) {
    for (Individual& one : group.subspan(1)) candidates.emplace_back(std::move(one));
  }
  std::ranges::stable_sort(candidates, {},
                           [](const Candidate& one) { return one.individual.score; });
  for (Individual& member : std::span(members).subspan(1)) {
    const auto chosen = std::ranges::max_element(
        candidates, {}, [&](const Candidate& one) { return std::min(one.apart, distance); });
    for (Candidate& other : candidates)
      other.apart = std::min(other.apart, other.distance_to(*chosen));
    member = std::move(chosen->individual);
    candidates.erase(chosen);
  }
  rank(members);
}

}  // namespace mega::search
