#pragma once

#include <span>
#include <vector>

#include "mega/general_problem.hpp"

namespace mega {

/// One machine's jobs, in the order in which they run.
using Sequence = std::vector<JobIndex>;
/// Each machine's.
using Sequences = std::vector<Sequence>;

template <class Number>
Sequences split_row(const GeneralProblem& problem, std::span<const Number> row) {
  Sequences machines(1);
  for (const JobIndex number : row) {
    if (number < problem.size()) {
      machines.back().push_back(number);
    } else {
      machines.emplace_back();
    }
  }
  return machines;
}

/// The ends of machines are numbered in order. Machines beyond `sequences` stay empty.
inline std::vector<JobIndex> row_of(const GeneralProblem& problem, const Sequences& sequences) {
  std::vector<JobIndex> row;
  for (std::uint32_t m = 0; m < problem.machines(); ++m) {
    if (m > 0) row.push_back(static_cast<JobIndex>(problem.size() + m - 1));
    if (m < sequences.size()) row.insert(row.end(), sequences[m].begin(), sequences[m].end());
  }
  return row;
}

}  // namespace mega
