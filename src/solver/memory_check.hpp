#pragma once

#include <cstdint>

#include "backends/backend_factory.hpp"

namespace mega {

/// Throws UnavailableError, naming a population that would fit, if `population` individuals of
/// `each` bytes exceed the free host memory or the factory's free device memory.
void require_memory(std::uint32_t population, const Footprint& each,
                    const PopulationFactory& factory);

}  // namespace mega
