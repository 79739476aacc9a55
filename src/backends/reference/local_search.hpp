#pragma once

#include <memory>

#include "search/annealing/local_search.hpp"

namespace mega::reference {

/// The local search with the plain definition of a move's price: it times the changed machines from
/// their first job to their last. It refers to the problem.
std::unique_ptr<search::LocalSearch> make_local_search(const GeneralProblem& problem);

}  // namespace mega::reference
