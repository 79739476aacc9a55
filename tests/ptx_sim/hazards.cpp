#include "hazards.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "fault.hpp"
#include "warp.hpp"

namespace ptx_sim {
namespace {

constexpr std::array kAccesses{Access::kRead, Access::kWrite, Access::kAtomic};

bool conflict(Access a, Access b) { return a != b || a == Access::kWrite; }

const char* noun(Access access) {
  return std::array{"read", "write", "atomic update"}[static_cast<std::size_t>(access)];
}

}  // namespace

void HazardDetector::start_block(const std::vector<std::size_t>& sizes, unsigned warps) {
  warps_.resize(std::max<std::size_t>(warps_.size(), warps));
  variables_.resize(std::max(variables_.size(), sizes.size()));
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    variables_[i].resize(std::max(variables_[i].size(), sizes[i]));
  }
  sectors_.clear();
  block_barrier();
}

void HazardDetector::block_barrier() { block_barrier_ = ++clock_; }

void HazardDetector::warp_barrier(unsigned warp, LaneMask lanes) {
  WarpOrder& order = warps_[warp];
  ++clock_;
  if (lanes == ~LaneMask{0}) {
    order.whole = clock_;
    return;
  }
  partial_barrier_ = clock_;
  std::array<Clock, kLanes> joined{};
  for_lanes(lanes, [&](unsigned lane) {
    for (unsigned other = 0; other < kLanes; ++other) {
      joined[other] = std::max(joined[other], order.visible[lane][other]);
    }
    joined[lane] = clock_;
  });
  for_lanes(lanes, [&](unsigned lane) { order.visible[lane] = joined; });
}

void HazardDetector::touch(unsigned thread, Access access, std::size_t variable, std::size_t offset,
                           std::size_t bytes) {
  touch(thread, access, std::span(variables_[variable]).subspan(offset, bytes), "shared", offset);
}

void HazardDetector::touch_global(unsigned thread, Access access, std::uint64_t address,
                                  std::size_t bytes) {
  touch(thread, access, std::span(sectors_[address / 32]).subspan(address % 32, bytes), "global",
        address);
}

void HazardDetector::touch(unsigned thread, Access access, std::span<History> bytes,
                           const char* space, std::size_t offset) {
  for (History& history : bytes) {
    for (const Access kind : kAccesses) {
      const Accessors& earlier = history[static_cast<std::size_t>(kind)];
      if (!conflict(kind, access) || earlier.clock < block_barrier_) continue;
      const LaneMask lanes = unordered_lanes(earlier, thread);
      if (lanes == 0 && earlier.other_warps_thread < 0) continue;
      const int rival =
          lanes != 0 ? earlier.warp * kLanes + std::countr_zero(lanes) : earlier.other_warps_thread;
      throw Fault(fmt::format(
          "{}-memory hazard at byte {}: no barrier between thread {}'s {} and thread {}'s {}",
          space, offset, rival, noun(kind), thread, noun(access)));
    }
    record(history[static_cast<std::size_t>(access)], thread);
    ++offset;
  }
}

LaneMask HazardDetector::unordered_lanes(const Accessors& earlier, unsigned thread) const {
  if (earlier.warp != thread / kLanes) return earlier.lanes;
  const WarpOrder& order = warps_[earlier.warp];
  if (earlier.clock < order.whole) return 0;
  LaneMask lanes = earlier.lanes & ~(1U << thread % kLanes);
  if (earlier.clock >= partial_barrier_) return lanes;
  for_lanes(lanes, [&](unsigned lane) {
    if (earlier.clock < order.visible[thread % kLanes][lane]) lanes &= ~(1U << lane);
  });
  return lanes;
}

void HazardDetector::record(Accessors& accessors, unsigned thread) const {
  const auto warp = static_cast<std::uint8_t>(thread / kLanes);
  if (accessors.clock < block_barrier_) {
    accessors = {};
  } else if (accessors.warp != warp) {
    accessors.other_warps_thread =
        static_cast<std::int16_t>(accessors.warp * kLanes + std::countr_zero(accessors.lanes));
    accessors.lanes = 0;
  } else {
    accessors.lanes = unordered_lanes(accessors, thread);
  }
  accessors.clock = clock_;
  accessors.warp = warp;
  accessors.lanes |= 1U << thread % kLanes;
}

}  // namespace ptx_sim
