#pragma once

#include <cstdlib>
#include <functional>
#include <ostream>
#include <string>
#include <vector>

#include "mega/options.hpp"

namespace mega::testing {

/// A back end to hold against the reference.
struct Subject {
  std::string name;
  Hardware hardware;
  std::function<void()> prepare;
  /// The most individuals × (n + 100) that one test may breed in a generation.
  std::size_t most_work = 2'000'000;
};

inline void PrintTo(const Subject& subject, std::ostream* out) { *out << subject.name; }

/// The kernels choose their teams by the size of a batch, and most tests' batches are small.
inline void ask_for_smallest_teams(bool asked) {
  asked ? setenv("MEGA_CUDA_TEAM", "1", 1) : unsetenv("MEGA_CUDA_TEAM");
}

/// Defined once for the real machine and once for the simulator.
std::vector<Subject> subjects();

}  // namespace mega::testing
