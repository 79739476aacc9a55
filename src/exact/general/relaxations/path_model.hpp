#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

#include "exact/general/relaxations/dominance.hpp"
#include "exact/general/relaxations/multipliers.hpp"

namespace mega::exact::general {

/// All that the methods on a Network know of the problem, be it identical machines or a plant.
/// Machines that can exchange their sequences are of one kind.
struct PathModel {
  [[nodiscard]] std::size_t jobs() const { return ranks.size(); }
  [[nodiscard]] std::size_t kinds() const { return machines.size(); }
  [[nodiscard]] std::uint32_t all_machines() const {
    return std::accumulate(machines.begin(), machines.end(), 0U);
  }

  FixedPoint fixed_point;
  std::vector<std::uint32_t> machines;  ///< Of each kind.
  /// In how many ways a machine of any kind can be set up. Its state is time * setups + its way.
  std::uint32_t setups = 1;
  std::vector<Time> lengths;         ///< By kind and then by job.
  std::vector<std::uint32_t> ranks;  ///< The order that breaks ties, as in dominance.hpp.
  std::vector<double> weights;       ///< How much it matters where each job runs.
};

/// For schedules that cost less than `upper`.
FixedPoint fixed_point(const ReducedProblem& problem, Cost upper);
PathModel path_model(const ReducedProblem& problem, Cost upper);

}  // namespace mega::exact::general
