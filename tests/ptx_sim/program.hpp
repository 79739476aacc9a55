#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace ptx_sim {

inline constexpr unsigned kLanes = 32;
using LaneMask = std::uint32_t;
/// One register across a warp. Readers cut a value to the width of their instruction.
using Lanes = std::array<std::uint64_t, kLanes>;

/// A register's number, or with kConstant set, a place in Kernel::constants.
using Operand = std::uint32_t;
inline constexpr Operand kConstant = 1U << 31;

/// Special registers come first in every kernel. `kSink` takes results that nobody reads.
enum Special : Operand {
  kTid = 0,
  kNtid = 3,
  kCtaid = 6,
  kNctaid = 9,
  kLaneId = 12,
  kLaneMaskLt,
  kLaneMaskGe,
  kGlobalTimer,
  kSink,
  kSpecialCount
};

/// Shared variable i lies at (i + 1) << kSharedShift, so that overrunning one never reaches the
/// next. Variable 0 is the launch's dynamic shared memory.
inline constexpr unsigned kSharedShift = 24;

struct Warp;
struct Instruction;
using Handler = void (*)(Warp&, const Instruction&, LaneMask);

/// What the scheduler must know of an instruction.
enum class Flow { kNext, kPoll, kBranch, kExit, kWarpSync, kBlockSync };
enum class Space { kGeneric, kGlobal, kShared, kParam };

struct Instruction {
  Handler run = nullptr;
  Flow flow = Flow::kNext;
  bool guarded = false;
  bool guard_negated = false;
  Operand guard = 0;
  /// In PTX's order, with vectors and `a|b` spread out, and an address as its base alone.
  std::array<Operand, 6> operands{};
  std::uint32_t operand_count = 0;
  std::int64_t offset = 0;  ///< Of the address; for a branch, the target.
  Space space = Space::kGeneric;
  std::string opcode;
  unsigned line = 0;
};

struct Parameter {
  std::size_t offset;
  std::size_t bytes;
};

struct Kernel {
  std::string name;
  std::vector<Parameter> parameters;
  std::size_t parameter_bytes = 0;
  unsigned most_threads = 1024;
  std::vector<std::size_t> shared_sizes{0};
  std::size_t allowed_dynamic_shared = 0;  ///< By cudaFuncSetAttribute.
  std::uint32_t registers = kSpecialCount;
  std::vector<Lanes> constants;
  std::vector<Instruction> code;
};

/// Reads the kernels of a PTX module, by name. Throws Fault on anything that it does not know.
std::map<std::string, Kernel> parse_module(std::string_view ptx);

}  // namespace ptx_sim
