// Loads, stores, atomics and address conversions. Every access is checked.

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <functional>

#include "banks.hpp"
#include "fault.hpp"
#include "opcodes.hpp"
#include "warp.hpp"

namespace ptx_sim {
namespace {

/// Where shared memory appears among generic addresses.
constexpr std::uint64_t kSharedWindow = std::uint64_t{1} << 61;

std::byte* within(std::span<std::byte> region, std::uint64_t offset, std::size_t bytes,
                  const char* space) {
  if (offset > region.size() || bytes > region.size() - offset) {
    throw Fault(fmt::format("out-of-bounds {} access: {} bytes at offset {} of {}", space, bytes,
                            offset, region.size()));
  }
  return region.data() + offset;
}

std::byte* in_shared(Warp& warp, unsigned lane, Access kind, std::uint32_t address,
                     std::size_t bytes) {
  BlockContext& block = *warp.block;
  const std::size_t variable = (address >> kSharedShift) - 1;
  if (variable >= block.shared.size()) {
    throw Fault(fmt::format("out-of-bounds shared access at {:#x}", address));
  }
  const std::size_t offset = address % (1U << kSharedShift);
  std::byte* const memory = within(block.shared[variable], offset, bytes, "shared");
  block.hazards->touch(warp.number * kLanes + lane, kind, variable, offset, bytes);
  return memory;
}

/// Calls touch(lane, host pointer) for each lane, and counts sectors and wavefronts.
template <Access kKind, class Touch>
void access(Warp& warp, const Instruction& instruction, unsigned operand, std::size_t bytes,
            LaneMask mask, Touch touch) {
  BlockContext& block = *warp.block;
  const Lanes& bases = warp.in(instruction, operand);
  Lanes shared_addresses;
  LaneMask shared_lanes = 0;
  Lanes sectors;
  auto* sectors_end = sectors.begin();
  for_lanes(mask, [&](unsigned lane) {
    const std::uint64_t address = bases[lane] + static_cast<std::uint64_t>(instruction.offset);
    if (address % bytes != 0) {
      throw Fault(fmt::format("misaligned access of {} bytes at {:#x}", bytes, address));
    }
    const bool in_window =
        instruction.space == Space::kGeneric && address >> 32 == kSharedWindow >> 32;
    if (instruction.space == Space::kParam) {
      touch(lane, within(block.parameters, address, bytes, "parameter"));
    } else if (instruction.space == Space::kShared || in_window) {
      shared_addresses[lane] = address;
      shared_lanes |= 1U << lane;
      touch(lane, in_shared(warp, lane, kKind, static_cast<std::uint32_t>(address), bytes));
    } else {
      touch(lane, block.memory->resolve(address, bytes));
      // Kernels of one warp use global memory as others use shared memory.
      if (block.kernel->most_threads == kLanes)
        block.hazards->touch_global(lane, kKind, address, bytes);
      if (std::find(sectors.begin(), sectors_end, address / 32) == sectors_end) {
        *sectors_end++ = address / 32;
      }
    }
  });
  if (shared_lanes != 0)
    count_wavefronts(shared_addresses, shared_lanes, bytes, kKind, *block.counts);
  block.counts->global_sectors += static_cast<std::uint64_t>(sectors_end - sectors.begin());
}

template <class T, unsigned kCount>
void load(Warp& warp, const Instruction& instruction, LaneMask mask) {
  access<Access::kRead>(warp, instruction, kCount, kCount * sizeof(T), mask,
                        [&](unsigned lane, std::byte* at) {
                          for (unsigned i = 0; i < kCount; ++i) {
                            T value;
                            std::memcpy(&value, at + i * sizeof(T), sizeof(T));
                            warp.out(instruction, i)[lane] = to_bits(value);
                          }
                        });
}

template <class T, unsigned kCount>
void store(Warp& warp, const Instruction& instruction, LaneMask mask) {
  access<Access::kWrite>(warp, instruction, 0, kCount * sizeof(T), mask,
                         [&](unsigned lane, std::byte* at) {
                           for (unsigned i = 0; i < kCount; ++i) {
                             const T value = from_bits<T>(warp.in(instruction, i + 1)[lane]);
                             std::memcpy(at + i * sizeof(T), &value, sizeof(T));
                           }
                         });
}

template <class T, class Operation>
void atomic(Warp& warp, const Instruction& instruction, LaneMask mask) {
  access<Access::kAtomic>(warp, instruction, 1, sizeof(T), mask, [&](unsigned lane, std::byte* at) {
    T old;
    std::memcpy(&old, at, sizeof(T));
    const T updated = Operation()(old, from_bits<T>(warp.in(instruction, 2)[lane]));
    std::memcpy(at, &updated, sizeof(T));
    warp.out(instruction, 0)[lane] = old;
  });
}

template <std::uint64_t kAdded>
void shift_address(Warp& warp, const Instruction& instruction, LaneMask mask) {
  Lanes& out = warp.out(instruction, 0);
  for_lanes(mask, [&](unsigned lane) { out[lane] = warp.in(instruction, 1)[lane] + kAdded; });
}

struct Qualifier {
  const char* text;
  Space space;
  Flow load_flow = Flow::kNext;
  bool read_only = false;
};

// Volatile and relaxed loads are how one block waits for another, so they let others run.
constexpr std::array kQualifiers{
    Qualifier{"", Space::kGeneric},
    Qualifier{".global", Space::kGlobal},
    Qualifier{".shared", Space::kShared},
    Qualifier{".global.nc", Space::kGlobal, Flow::kNext, true},
    Qualifier{".param", Space::kParam, Flow::kNext, true},
    Qualifier{".volatile.shared", Space::kShared, Flow::kPoll},
    Qualifier{".volatile.global", Space::kGlobal, Flow::kPoll},
    Qualifier{".relaxed.gpu", Space::kGeneric, Flow::kPoll},
};

template <class T, unsigned kCount>
void add_transfers(Forms& forms, const std::string& type) {
  const std::string shape = (kCount == 1 ? "" : fmt::format(".v{}", kCount)) + type;
  for (const Qualifier& where : kQualifiers) {
    forms["ld" + (where.text + shape)] = {load<T, kCount>, kCount + 1, where.load_flow,
                                          where.space};
    if (where.read_only) continue;
    forms["st" + (where.text + shape)] = {store<T, kCount>, kCount + 1, Flow::kNext, where.space};
  }
}

template <class T>
void add_type(Forms& forms, const std::string& type) {
  add_transfers<T, 1>(forms, type);
  add_transfers<T, 2>(forms, type);
  if constexpr (sizeof(T) <= 4) add_transfers<T, 4>(forms, type);
}

}  // namespace

void add_memory_access(Forms& forms) {
  using std::uint32_t;
  using std::uint64_t;
  for_types<std::uint8_t, std::int8_t, std::uint16_t, std::int16_t, uint32_t, std::int32_t,
            uint64_t, std::int64_t, double>([&]<class T>(std::type_identity<T>, const auto& type) {
    add_type<T>(forms, type);
    if constexpr (std::is_unsigned_v<T>) add_type<T>(forms, as_bits(type));
  });
  for (const Qualifier& where : std::span(kQualifiers).first(3)) {
    const std::string atom = std::string("atom") + where.text;
    forms[atom + ".add.u32"] = {atomic<uint32_t, std::plus<>>, 3, Flow::kNext, where.space};
    forms[atom + ".add.u64"] = {atomic<uint64_t, std::plus<>>, 3, Flow::kNext, where.space};
    using Max = decltype([](uint64_t a, uint64_t b) { return std::max(a, b); });
    forms[atom + ".max.u64"] = {atomic<uint64_t, Max>, 3, Flow::kNext, where.space};
    forms[atom + ".xor.b32"] = {atomic<uint32_t, std::bit_xor<>>, 3, Flow::kNext, where.space};
    forms[atom + ".or.b32"] = {atomic<uint32_t, std::bit_or<>>, 3, Flow::kNext, where.space};
  }
  forms["cvta.to.global.u64"] = forms["cvta.global.u64"] = {shift_address<0>, 2};
  forms["cvta.shared.u64"] = {shift_address<kSharedWindow>, 2};
  forms["cvta.to.shared.u64"] = {shift_address<-kSharedWindow>, 2};
}

}  // namespace ptx_sim
