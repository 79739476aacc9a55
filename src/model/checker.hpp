#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "mega/dated_problem.hpp"
#include "model/permutation.hpp"

namespace mega::dated {

/// How a message spells things. By default, as the library's numbers.
struct Spelling {
  JobNamer job = [](JobIndex index) { return std::to_string(index); };
  std::function<std::string(Time)> time = [](Time value) { return std::to_string(value); };
  std::uint32_t first_machine = 0;
};

/// Says which job is missing, on no machine, too early or overlapping; nothing if it is feasible.
std::optional<std::string> infeasibility(const DatedProblem& problem,
                                         std::span<const Assignment> assignments,
                                         const Spelling& spelling = {});

}  // namespace mega::dated
