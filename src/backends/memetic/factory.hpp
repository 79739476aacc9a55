#pragma once

#include <memory>

#include "backends/backend_factory.hpp"
#include "backends/memetic/population.hpp"

namespace mega::memetic {

/// The memetic search on the back end that `hardware` asks for. It refers to the problem, whose
/// rows must fit Genes. Throws UnavailableError for `cuda`.
std::unique_ptr<PopulationFactory> open(const GeneralProblem& problem, const Hardware& hardware,
                                        Stages stages);

}  // namespace mega::memetic
