#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "block.hpp"
#include "device_memory.hpp"

namespace ptx_sim {

/// The limits of sm_75, the oldest card that the kernels are built for.
inline constexpr std::size_t kMostSharedBytes = std::size_t{48} * 1024;
/// For a kernel that was allowed more.
inline constexpr std::size_t kMostOptInSharedBytes = std::size_t{64} * 1024;
inline constexpr std::size_t kMostParameterBytes = 32'764;

/// What the host asked of the device.
struct Traffic {
  std::uint64_t allocations = 0;
  std::uint64_t bytes_to_host = 0;
  std::uint64_t bytes_to_device = 0;
  std::uint64_t launches = 0;  ///< Of kernels and of whole graphs.
  std::uint64_t pageable_copies = 0;
  std::uint64_t synchronisations = 0;
  std::uint64_t most_busy_streams = 0;  ///< That had work queued at one time.

  bool operator==(const Traffic&) const = default;
};

/// A kernel with a copy of its arguments, ready to run later.
struct Launch {
  /// `arguments` points to each parameter. Throws Fault if a GPU would refuse the launch.
  Launch(const Kernel& code, const LaunchShape& dimensions, void* const* arguments);

  const Kernel* kernel;
  LaunchShape shape;
  std::vector<std::byte> parameters;
};

class Device {
 public:
  /// Runs the kernel to its end.
  void run(const Launch& launch);

  /// With a seed, blocks, warps and lanes run in a shuffled order; without, in order.
  void shuffle(std::optional<std::uint64_t> seed);

  DeviceMemory memory;
  std::size_t capacity = std::size_t{16} << 30;
  int multiprocessors = 2;
  int count = 1;  ///< How many devices the runtime reports. They share this one's capacity.
  std::set<int> contexts;  ///< The devices on which the process has made one.
  std::set<int> occupied;  ///< Those that refuse it, as an exclusive card that is in use does.
  /// For events and %globaltimer, in nanoseconds.
  std::uint64_t clock = 0;
  std::uint64_t tick = 1;  ///< For each warp instruction.
  /// Once so many more kernels have been launched, all further ones fail.
  std::optional<std::uint64_t> launches_until_fault;
  Traffic traffic;
  std::map<std::string, Counts> counts;    ///< By mangled kernel name.
  std::map<std::string, int> nvtx_ranges;  ///< How often each was opened.

 private:
  std::optional<std::mt19937_64> shuffle_;
  std::vector<std::unique_ptr<Block>> blocks_;  ///< Kept for their registers, which are large.
};

/// The device behind the stand-in CUDA runtime. The environment variables MEGA_SIM_SHUFFLE (a
/// seed), MEGA_SIM_MEMORY (bytes), MEGA_SIM_DEVICES, MEGA_SIM_OCCUPIED (a device) and
/// MEGA_SIM_FAULT (launches) set it up.
Device& runtime_device();

}  // namespace ptx_sim
