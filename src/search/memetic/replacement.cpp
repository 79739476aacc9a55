#include "search/memetic/replacement.hpp"

#include <utility>

namespace mega::search {

std::vector<unsigned> ranked(std::span<const Cost> scores, std::vector<unsigned> chosen) {
  std::ranges::stable_sort(std::span(chosen).subspan(1), {},
                           [&](unsigned candidate) { return scores[candidate]; });
  if (chosen.size() > 1 && scores[chosen[1]] < scores[chosen[0]]) chosen[0] = chosen[1];
  return chosen;
}

std::vector<unsigned> keep_best_apart(std::span<const Cost> scores, unsigned least_distance,
                                      const Distance& distance) {
  struct Candidate {
    unsigned number;
    unsigned apart;  ///< From the nearest survivor, up to the least distance.
  };
  const Demes demes(static_cast<unsigned>(scores.size() / 2));
  std::vector<unsigned> chosen{0};
  for (unsigned deme = 0; deme < demes.count; ++deme) {
    std::vector<Candidate> left(demes.candidates_in(deme));
    for (unsigned place = 0; place < left.size(); ++place)
      left[place] = {demes.candidate(deme, place), least_distance};
    std::ranges::stable_sort(left, {}, [&](const Candidate& one) { return scores[one.number]; });
    while (2 * left.size() > demes.candidates_in(deme)) {
      const auto next = std::ranges::max_element(left, {}, &Candidate::apart);
      const unsigned survivor = chosen.emplace_back(next->number);
      left.erase(next);
      for (auto& [other, apart] : left) {
        // Jobs that cost nothing can be shuffled at will, and that makes no new schedule.
        apart = scores[other] == scores[survivor] ? 0 : std::min(apart, distance(survivor, other));
      }
    }
  }
  return ranked(scores, std::move(chosen));
}

}  // namespace mega::search
