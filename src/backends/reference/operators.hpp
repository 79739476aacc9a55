#pragma once

#include <array>
#include <vector>

#include "ga/draws.hpp"
#include "mega/schedule.hpp"

namespace mega::reference {

using Parents = std::array<Schedule, 2>;

/// Child `which` of the pair: that parent, with the other's middle if the event happens. One cut
/// point lies among the first parent's early jobs, and the other after them.
Schedule crossover(const Problem& problem, const Parents& parents, std::size_t which,
                   const ga::Event& event);

/// `keep` with the middle [cut.first, cut.last] of `donor`. A job outside the middle that now
/// appears twice gives way to a missing one; those come in the order that they had in `keep`.
std::vector<JobIndex> two_point_crossover(const std::vector<JobIndex>& keep,
                                          const std::vector<JobIndex>& donor, ga::CutPoints cut);

/// If the event happens, swaps an early job of the evaluated `child` with a later one.
bool mutate(const Problem& problem, Schedule& child, const ga::Event& event);

}  // namespace mega::reference
