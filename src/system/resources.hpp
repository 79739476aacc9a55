#pragma once

#include <filesystem>
#include <string>

namespace mega {

struct AvailableMemory {
  double bytes;
  std::string limit;  ///< Which limit is the tightest, in words.
};

/// What this process may still allocate: the least that the machine, its control groups and its
/// resource limits leave. A run on several `threads` has less, since they reserve address space.
/// `root` is where /proc and /sys are found.
AvailableMemory available_memory(unsigned threads = 1, const std::filesystem::path& root = "/");

/// The cores that affinity and any control group's quota allow.
unsigned usable_threads(const std::filesystem::path& root = "/");

// The environment variable MEGA_CORES replaces the machine's number of cores in the two functions
// below. They throw InputError unless it is empty, or a whole number from 1 to this.
inline constexpr unsigned kMostSimulatedCores = 256;

/// All of the machine's hardware threads.
unsigned online_threads();

/// `requested`, or all for 0. It is never more than can run at once, or than a limit on the address
/// space has room for.
unsigned resolve_threads(unsigned requested);

}  // namespace mega
