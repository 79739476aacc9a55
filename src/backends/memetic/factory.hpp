#pragma once

#include <memory>

#include "backends/backend_factory.hpp"
#include "backends/memetic/population.hpp"
#include "system/limits.hpp"

namespace mega::memetic {

/// What the populations of a run go by.
struct Course {
  std::uint32_t population;     ///< In this process.
  std::uint32_t stretches = 1;  ///< The workers on each member.
  Stages stages{};
  Limits limits{};
};

/// The memetic search on the back end that `hardware` asks for. It refers to the problem, whose
/// rows must fit Genes. Throws UnavailableError for `cuda` without a usable GPU, or with
/// several stretches.
std::unique_ptr<PopulationFactory> open(const GeneralProblem& problem, const Hardware& hardware,
                                        Course course);

}  // namespace mega::memetic
