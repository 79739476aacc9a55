#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

#include "device_memory.hpp"
#include "hazards.hpp"
#include "program.hpp"

namespace ptx_sim {

/// What a kernel did.
struct Counts {
  std::uint64_t launches = 0;
  std::uint64_t warp_instructions = 0;
  std::uint64_t global_sectors = 0;     ///< Distinct 32-byte sectors of each access, summed.
  std::uint64_t shared_wavefronts = 0;  ///< Passes through the 32 banks of shared memory.
  std::uint64_t bank_conflicts = 0;     ///< The wavefronts beyond the least that an access needs.
};

/// What the threads of one block can reach.
struct BlockContext {
  const Kernel* kernel = nullptr;
  DeviceMemory* memory = nullptr;
  std::span<std::byte> parameters;
  std::vector<std::vector<std::byte>> shared;
  Counts* counts = nullptr;
  HazardDetector* hazards = nullptr;
  /// Device::clock is the offset, plus a tick for each of the kernel's instructions so far.
  std::uint64_t clock_offset = 0;
  std::uint64_t tick = 1;

  [[nodiscard]] std::uint64_t clock() const {
    return clock_offset + tick * counts->warp_instructions;
  }
};

struct Warp {
  BlockContext* block = nullptr;
  unsigned number = 0;  ///< Within the block.
  std::vector<Lanes> registers;

  [[nodiscard]] const Lanes& in(const Instruction& instruction, unsigned index) const {
    return value_of(instruction.operands[index]);
  }
  [[nodiscard]] Lanes& out(const Instruction& instruction, unsigned index) {
    return registers.at(instruction.operands[index]);
  }
  [[nodiscard]] const Lanes& value_of(Operand operand) const {
    return (operand & kConstant) != 0 ? block->kernel->constants[operand ^ kConstant]
                                      : registers[operand];
  }
};

template <class Work>
void for_lanes(LaneMask mask, Work work) {
  if (mask == ~LaneMask{0}) {  // The common case, which the compiler can vectorise.
    for (unsigned lane = 0; lane < kLanes; ++lane) work(lane);
    return;
  }
  for (; mask != 0; mask &= mask - 1) work(static_cast<unsigned>(std::countr_zero(mask)));
}

template <class T>
T from_bits(std::uint64_t bits) {
  if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<double>(bits);
  } else if constexpr (std::is_same_v<T, bool>) {
    return (bits & 1) != 0;
  } else {
    return static_cast<T>(bits);
  }
}

/// Signed values are extended, which is what a narrow load into a wide register asks for.
template <class T>
std::uint64_t to_bits(T value) {
  if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<std::uint64_t>(value);
  } else {
    return static_cast<std::uint64_t>(value);
  }
}

}  // namespace ptx_sim
