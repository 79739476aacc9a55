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

void Block::reset(const Surroundings& launch, const LaunchShape& shape, std::uint64_t index,
                  std::mt19937_64* shuffle) {
  surroundings_ = launch;
  index_ = index;
  shuffle_ = shuffle;
  threads_ = shape.block[0] * shape.block[1] * shape.block[2];
  runners_.resize(std::max<std::size_t>(runners_.size(), (threads_ + kLanes - 1) / kLanes));
  std::vector<std::size_t> shared_sizes = launch.kernel->shared_sizes;
  shared_sizes[0] = shape.dynamic_shared;
  hazards_.start_block(shared_sizes, static_cast<unsigned>(runners_.size()));
  surroundings_.hazards = &hazards_;

  Lanes poison;
  poison.fill(kPoisonWord);
  const Dimensions block = coordinates(index, shape.grid);
  std::uint32_t thread = 0;
  for (Runner& runner : runners_) {
    runner.alive = 0;
    runner.ready = runner.meeting = runner.at_barrier = {};
    if (thread == threads_) continue;
    runner.warp.number = thread / kLanes;
    std::vector<Lanes>& registers = runner.warp.registers;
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
      runner.alive |= 1U << lane;
    }
    runner.warp.block = &surroundings_;
    runner.ready.push_back({0, runner.alive});
  }
}

Block::State Block::step() {
  if (shuffle_ != nullptr) std::shuffle(runners_.begin(), runners_.end(), *shuffle_);
  bool polled = false;
  for (Runner& runner : runners_) {
    // A turn is short or long, so that warps both interleave and run far ahead of each other.
    std::uint64_t turn = shuffle_ != nullptr ? 1U << (*shuffle_)() % 12 : 1U << 12;
    for (; turn > 0 && !runner.ready.empty(); --turn) {
      const bool polling = run(runner, pick(runner));
      if (!runner.meeting.empty()) meet(runner);
      polled |= polling;
      if (polling) break;
    }
  }
  const auto can_run = [](const Runner& runner) { return !runner.ready.empty(); };
  if (std::any_of(runners_.begin(), runners_.end(), can_run) || pass_barrier()) {
    return polled ? State::kPolling : State::kRunning;
  }
  return State::kDone;
}

void Block::join(std::vector<Strand>& strands, Strand strand) {
  if (strand.lanes == 0) return;
  const auto place = std::find_if(strands.begin(), strands.end(),
                                  [&](const Strand& other) { return other.pc <= strand.pc; });
  if (place != strands.end() && place->pc == strand.pc) {
    place->lanes |= strand.lanes;
  } else {
    strands.insert(place, strand);  // The one furthest behind is last.
  }
}

Block::Strand Block::pick(Runner& runner) {
  auto chosen = runner.ready.end() - 1;
  LaneMask lanes = chosen->lanes;
  if (shuffle_ != nullptr) {
    const std::uint64_t bits = (*shuffle_)();
    chosen -= static_cast<std::ptrdiff_t>((bits >> 40) % runner.ready.size());
    const LaneMask part = chosen->lanes & static_cast<LaneMask>(bits);
    lanes = part != 0 && (bits >> 32 & 3) == 0 ? part : chosen->lanes;
  }
  const Strand strand{chosen->pc, lanes};
  chosen->lanes &= ~lanes;
  if (chosen->lanes == 0) runner.ready.erase(chosen);
  return strand;
}

bool Block::run(Runner& runner, Strand strand) {
  const std::vector<Instruction>& code = surroundings_.kernel->code;
  const bool in_order = shuffle_ == nullptr && !runner.ready.empty();
  const std::uint32_t rejoin =
      in_order ? runner.ready.back().pc : std::numeric_limits<std::uint32_t>::max();

  for (; strand.pc < rejoin; ++strand.pc) {
    const Instruction& instruction = code[strand.pc];
    const LaneMask active = passing_guard(runner.warp, instruction, strand.lanes);
    ++surroundings_.counts->warp_instructions;
    if (active == 0) continue;
    if (instruction.flow == Flow::kNext || instruction.flow == Flow::kPoll) {
      try {
        instruction.run(runner.warp, instruction, active);
      } catch (const Fault& fault) {
        fail(strand.pc, fault.what());
      }
      if (instruction.flow == Flow::kNext) continue;
      join(runner.ready, {strand.pc + 1, strand.lanes});
      return true;
    }
    join(runner.ready, {strand.pc + 1, strand.lanes & ~active});
    if (instruction.flow == Flow::kBranch) {
      join(runner.ready, {static_cast<std::uint32_t>(instruction.offset), active});
    } else if (instruction.flow == Flow::kExit) {
      runner.alive &= ~active;
    } else {
      join(instruction.flow == Flow::kWarpSync ? runner.meeting : runner.at_barrier,
           {strand.pc, active});
    }
    return false;
  }
  join(runner.ready, strand);
  return false;
}

void Block::meet(Runner& runner) {
  for (Strand& strand : runner.meeting) {
    const Instruction& instruction = surroundings_.kernel->code[strand.pc];
    const Lanes& masks = runner.warp.in(instruction, instruction.operand_count - 1);
    for (LaneMask unseen = strand.lanes; unseen != 0;) {
      const auto lane = static_cast<unsigned>(std::countr_zero(unseen));
      const LaneMask group = static_cast<LaneMask>(masks[lane]) & runner.alive;
      if ((group >> lane & 1) == 0) fail(strand.pc, "a thread is missing from its own mask");
      unseen &= ~group;
      if ((group & ~strand.lanes) != 0) continue;
      instruction.run(runner.warp, instruction, group);
      strand.lanes &= ~group;
      join(runner.ready, {strand.pc + 1, group});
    }
  }
  std::erase_if(runner.meeting, [](const Strand& strand) { return strand.lanes == 0; });
}

// Called when no thread can run: all have ended, or all are at one barrier, or it is a deadlock.
bool Block::pass_barrier() {
  std::uint32_t pc = 0;
  std::uint32_t arrived = 0;
  for (const Runner& runner : runners_) {
    if (!runner.meeting.empty()) {
      fail(runner.meeting.front().pc, "not all threads of the mask reach this warp barrier");
    }
    for (const Strand& strand : runner.at_barrier) {
      if (arrived == 0) pc = strand.pc;
      if (strand.pc == pc) arrived += static_cast<std::uint32_t>(std::popcount(strand.lanes));
    }
  }
  if (arrived == 0) return false;
  if (arrived < threads_) {
    fail(pc, fmt::format("only {} of {} threads reach this barrier", arrived, threads_));
  }
  hazards_.block_barrier();
  for (Runner& runner : runners_) {
    runner.at_barrier.clear();
    join(runner.ready, {pc + 1, runner.alive});
  }
  return true;
}

void Block::fail(std::uint32_t pc, const std::string& what) const {
  const Instruction& instruction = surroundings_.kernel->code[pc];
  throw Fault(fmt::format("{} (kernel {}, block {}, {} on PTX line {})", what,
                          surroundings_.kernel->name, index_, instruction.opcode,
                          instruction.line));
}

}  // namespace ptx_sim
