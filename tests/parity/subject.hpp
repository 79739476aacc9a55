#pragma once

#include <functional>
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

/// Defined once for the real machine and once for the simulator.
std::vector<Subject> subjects();

}  // namespace mega::testing
