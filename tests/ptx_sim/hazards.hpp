#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "program.hpp"

namespace ptx_sim {

enum class Access { kRead, kWrite, kAtomic };

/// Finds races within one block: two threads touch a byte, one of them writing, with no
/// barrier between. Only `bar.sync` and `bar.warp.sync` order memory; votes and shuffles do not.
/// The verdict does not depend on the order in which the simulator happens to run the threads.
class HazardDetector {
 public:
  /// `sizes` has the bytes of each shared variable.
  void start_block(const std::vector<std::size_t>& sizes, unsigned warps);
  void block_barrier();
  void warp_barrier(unsigned warp, LaneMask lanes);

  /// Throws Fault on a hazard.
  void touch(unsigned thread, Access access, std::size_t variable, std::size_t offset,
             std::size_t bytes);
  /// The same for an aligned access to global memory.
  void touch_global(unsigned thread, Access access, std::uint64_t address, std::size_t bytes);

 private:
  /// Counts barriers. It never goes back, so what earlier blocks left needs no clearing.
  using Clock = std::uint64_t;

  /// The threads that have touched a byte in one way since a barrier last ordered them.
  struct Accessors {
    Clock clock = 0;  ///< Of the latest access.
    LaneMask lanes = 0;
    std::uint8_t warp = 0;
    std::int16_t other_warps_thread = -1;  ///< One thread outside `warp`, if there is any.
  };
  using History = std::array<Accessors, 3>;  ///< By Access.

  struct WarpOrder {
    Clock whole = 0;  ///< The last barrier of all 32 lanes.
    /// [a][b]: what lane b did before this time is visible to lane a, through partial barriers.
    std::array<std::array<Clock, kLanes>, kLanes> visible{};
  };

  /// The lanes of `earlier.warp` whose access is not ordered before what `thread` does now.
  [[nodiscard]] LaneMask unordered_lanes(const Accessors& earlier, unsigned thread) const;
  /// `space` and `offset` are for the message.
  void touch(unsigned thread, Access access, std::span<History> bytes, const char* space,
             std::size_t offset);
  void record(Accessors& accessors, unsigned thread) const;

  Clock clock_ = 0;
  Clock block_barrier_ = 0;
  Clock partial_barrier_ = 0;
  std::vector<WarpOrder> warps_;
  std::vector<std::vector<History>> variables_;
  std::unordered_map<std::uint64_t, std::array<History, 32>> sectors_;
};

}  // namespace ptx_sim
