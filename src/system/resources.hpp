#pragma once

#include <filesystem>
#include <string>

namespace mega {

struct AvailableMemory {
  double bytes;
  std::string limit;  ///< Which limit is the tightest, in words.
};

/// What this process may still allocate: the least that the machine, its control groups and its
/// resource limits leave. `root` is where /proc and /sys are found.
AvailableMemory available_memory(const std::filesystem::path& root = "/");

/// The cores that affinity and any control group's quota allow.
unsigned usable_threads(const std::filesystem::path& root = "/");

/// All of the machine's hardware threads.
unsigned online_threads();

/// `requested`, or all for 0, and never more than can run at once.
unsigned resolve_threads(unsigned requested);

}  // namespace mega
