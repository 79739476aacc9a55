#pragma once

#include <array>
#include <cstdint>
#include <random>
#include <vector>

#include "warp.hpp"

namespace ptx_sim {

using Dimensions = std::array<std::uint32_t, 3>;

struct LaunchShape {
  Dimensions grid{1, 1, 1};
  Dimensions block{1, 1, 1};
  std::size_t dynamic_shared = 0;
};

/// The threads of one block. Each has a place of its own in the code, as on sm_70 and later.
/// In order, the lanes of a warp that are furthest behind run first, so that they run together
/// where they can. Shuffled, warps take turns at random, and lanes drift apart until they
/// synchronise.
class Block {
 public:
  enum class State { kRunning, kPolling, kDone };

  /// Starts block number `index` afresh. `shuffle` may be null.
  void reset(const BlockContext& launch, const LaunchShape& shape, std::uint64_t index,
             std::mt19937_64* shuffle);

  /// Gives each warp a turn.
  State step();

 private:
  /// Lanes at the same instruction.
  struct LaneGroup {
    std::uint32_t pc;
    LaneMask lanes;
  };

  struct WarpState {
    Warp warp;
    LaneMask alive = 0;
    std::vector<LaneGroup> ready;
    std::vector<LaneGroup> at_warp_sync;  ///< Waiting for other lanes.
    std::vector<LaneGroup> at_barrier;    ///< Waiting for other warps.
  };

  static void join(std::vector<LaneGroup>& groups, LaneGroup group);
  LaneGroup pick(WarpState& state);
  /// Runs until the group splits, waits, ends or catches up. True if it polled.
  bool run(WarpState& state, LaneGroup group);
  void run_warp_syncs(WarpState& state);
  bool pass_barrier();
  void vote_any(const Instruction& barrier);
  [[noreturn]] void fail(std::uint32_t pc, const std::string& what) const;

  BlockContext context_;
  HazardDetector hazards_;
  std::vector<WarpState> warps_;
  std::uint64_t index_ = 0;
  std::uint32_t threads_ = 0;
  std::mt19937_64* shuffle_ = nullptr;
};

}  // namespace ptx_sim
