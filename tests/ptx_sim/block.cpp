#include "block.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "fault.hpp"

namespace ptx_sim {
namespace {

Dimensions coordinates(std::uint64_t index, const Dimensions& size) {
  return {static_cast<std::uint32_t>(index % size[0]),
          static_cast<std::uint32_t>(index / size[0] % size[1]),
          static_cast<std::uint32_t>(index / size[0] / size[1])};
}

LaneMask passing_guard(const Warp& warp, const Instruction& instruction, LaneMask lanes) {
  if (!instruction.guarded) return lanes;
  const Lanes& guard = warp.value_of(instruction.guard);
  LaneMask set = 0;
  for (unsigned lane = 0; lane < kLanes; ++lane) set |= (guard[lane] & 1) << lane;
  return lanes & (instruction.guard_negated ? ~set : set);
}

}  // namespace

void Block::reset(const BlockContext& launch, const LaunchShape& shape, std::uint64_t index,
                  std::mt19937_64* shuffle) {
  context_ = launch;
  index_ = index;
  shuffle_ = shuffle;
  threads_ = shape.block[0] * shape.block[1] * shape.block[2];
  warps_.resize(std::max<std::size_t>(warps_.size(), (threads_ + kLanes - 1) / kLanes));
  std::vector<std::size_t> shared_sizes = launch.kernel->shared_sizes;
  shared_sizes[0] = shape.dynamic_shared;
  hazards_.start_block(shared_sizes, static_cast<unsigned>(warps_.size()));
  context_.hazards = &hazards_;

  Lanes poison;
  poison.fill(kPoisonWord);
  const Dimensions block = coordinates(index, shape.grid);
  std::uint32_t thread = 0;
  for (WarpState& state : warps_) {
    state.alive = 0;
    state.ready = state.at_warp_sync = state.at_barrier = {};
    if (thread == threads_) continue;
    state.warp.number = thread / kLanes;
    std::vector<Lanes>& registers = state.warp.registers;
    registers.resize(std::max<std::size_t>(registers.size(), launch.kernel->registers), poison);
    for (unsigned lane = 0; lane < kLanes && thread < threads_; ++lane, ++thread) {
      const Dimensions own = coordinates(thread, shape.block);
      for (unsigned axis = 0; axis < 3; ++axis) {
        registers[kTid + axis][lane] = own[axis];
        registers[kNtid + axis][lane] = shape.block[axis];
        registers[kCtaid + axis][lane] = block[axis];
        registers[kNctaid + axis][lane] = shape.grid[axis];
      }
      registers[kLaneId][lane] = lane;
      registers[kLaneMaskLt][lane] = (1U << lane) - 1;
      registers[kLaneMaskGe][lane] = ~0U << lane;
      state.alive |= 1U << lane;
    }
    state.warp.block = &context_;
    state.ready.push_back({0, state.alive});
  }
}

Block::State Block::step() {
  if (shuffle_ != nullptr) std::shuffle(warps_.begin(), warps_.end(), *shuffle_);
  bool polled = false;
  for (WarpState& state : warps_) {
    // A turn is short or long, so that warps both interleave and run far ahead of each other.
    std::uint64_t turn = shuffle_ != nullptr ? 1U << (*shuffle_)() % 12 : 1U << 12;
    for (; turn > 0 && !state.ready.empty(); --turn) {
      const bool polling = run(state, pick(state));
      if (!state.at_warp_sync.empty()) run_warp_syncs(state);
      polled |= polling;
      if (polling) break;
    }
  }
  const auto can_run = [](const WarpState& state) { return !state.ready.empty(); };
  if (std::any_of(warps_.begin(), warps_.end(), can_run) || pass_barrier()) {
    return polled ? State::kPolling : State::kRunning;
  }
  return State::kDone;
}

void Block::join(std::vector<LaneGroup>& groups, LaneGroup group) {
  if (group.lanes == 0) return;
  const auto place = std::find_if(groups.begin(), groups.end(),
                                  [&](const LaneGroup& other) { return other.pc <= group.pc; });
  if (place != groups.end() && place->pc == group.pc) {
    place->lanes |= group.lanes;
  } else {
    groups.insert(place, group);  // The one furthest behind is last.
  }
}

Block::LaneGroup Block::pick(WarpState& state) {
  auto chosen = state.ready.end() - 1;
  LaneMask lanes = chosen->lanes;
  if (shuffle_ != nullptr) {
    const std::uint64_t bits = (*shuffle_)();
    chosen -= static_cast<std::ptrdiff_t>((bits >> 40) % state.ready.size());
    const LaneMask part = chosen->lanes & static_cast<LaneMask>(bits);
    lanes = part != 0 && (bits >> 32 & 3) == 0 ? part : chosen->lanes;
  }
  const LaneGroup group{chosen->pc, lanes};
  chosen->lanes &= ~lanes;
  if (chosen->lanes == 0) state.ready.erase(chosen);
  return group;
}

bool Block::run(WarpState& state, LaneGroup group) {
  const std::vector<Instruction>& code = context_.kernel->code;
  const bool in_order = shuffle_ == nullptr && !state.ready.empty();
  const std::uint32_t rejoin =
      in_order ? state.ready.back().pc : std::numeric_limits<std::uint32_t>::max();

  for (; group.pc < rejoin; ++group.pc) {
    const Instruction& instruction = code[group.pc];
    const LaneMask active = passing_guard(state.warp, instruction, group.lanes);
    ++context_.counts->warp_instructions;
    if (active == 0) continue;
    if (instruction.flow == Flow::kNext || instruction.flow == Flow::kPoll) {
      try {
        instruction.run(state.warp, instruction, active);
      } catch (const Fault& fault) {
        fail(group.pc, fault.what());
      }
      if (instruction.flow == Flow::kNext) continue;
      join(state.ready, {group.pc + 1, group.lanes});
      return true;
    }
    join(state.ready, {group.pc + 1, group.lanes & ~active});
    if (instruction.flow == Flow::kBranch) {
      join(state.ready, {static_cast<std::uint32_t>(instruction.offset), active});
    } else if (instruction.flow == Flow::kExit) {
      state.alive &= ~active;
    } else {
      join(instruction.flow == Flow::kWarpSync ? state.at_warp_sync : state.at_barrier,
           {group.pc, active});
    }
    return false;
  }
  join(state.ready, group);
  return false;
}

void Block::run_warp_syncs(WarpState& state) {
  for (LaneGroup& group : state.at_warp_sync) {
    const Instruction& instruction = context_.kernel->code[group.pc];
    const Lanes& masks = state.warp.in(instruction, instruction.operand_count - 1);
    for (LaneMask unseen = group.lanes; unseen != 0;) {
      const auto lane = static_cast<unsigned>(std::countr_zero(unseen));
      const LaneMask members = static_cast<LaneMask>(masks[lane]) & state.alive;
      if ((members >> lane & 1) == 0) fail(group.pc, "a thread is missing from its own mask");
      unseen &= ~members;
      if ((members & ~group.lanes) != 0) continue;
      instruction.run(state.warp, instruction, members);
      group.lanes &= ~members;
      join(state.ready, {group.pc + 1, members});
    }
  }
  std::erase_if(state.at_warp_sync, [](const LaneGroup& group) { return group.lanes == 0; });
}

// Called when no thread can run: all have ended, or all are at one barrier, or it is a deadlock.
bool Block::pass_barrier() {
  std::uint32_t pc = 0;
  std::uint32_t arrived = 0;
  for (const WarpState& state : warps_) {
    if (!state.at_warp_sync.empty()) {
      fail(state.at_warp_sync.front().pc, "not all threads of the mask reach this warp barrier");
    }
    for (const LaneGroup& group : state.at_barrier) {
      if (arrived == 0) pc = group.pc;
      if (group.pc == pc) arrived += static_cast<std::uint32_t>(std::popcount(group.lanes));
    }
  }
  if (arrived == 0) return false;
  if (arrived < threads_) {
    fail(pc, fmt::format("only {} of {} threads reach this barrier", arrived, threads_));
  }
  hazards_.block_barrier();
  if (const Instruction& barrier = context_.kernel->code[pc]; barrier.operand_count == 3)
    vote_any(barrier);
  for (WarpState& state : warps_) {
    state.at_barrier.clear();
    join(state.ready, {pc + 1, state.alive});
  }
  return true;
}

void Block::vote_any(const Instruction& barrier) {
  std::uint64_t any = 0;
  for (const WarpState& state : warps_) {
    for_lanes(state.alive, [&](unsigned lane) { any |= state.warp.in(barrier, 2)[lane] & 1; });
  }
  for (WarpState& state : warps_) {
    for_lanes(state.alive, [&](unsigned lane) { state.warp.out(barrier, 0)[lane] = any; });
  }
}

void Block::fail(std::uint32_t pc, const std::string& what) const {
  const Instruction& instruction = context_.kernel->code[pc];
  throw Fault(fmt::format("{} (kernel {}, block {}, {} on PTX line {})", what,
                          context_.kernel->name, index_, instruction.opcode, instruction.line));
}

}  // namespace ptx_sim
