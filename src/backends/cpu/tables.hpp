#pragma once

#include <cstddef>
#include <cstdint>
#include <variant>
#include <vector>

#include "backends/cpu/aligned.hpp"
#include "mega/options.hpp"
#include "mega/problem.hpp"

namespace mega::cpu {

/// Arrays of jobs are padded so that whole vectors can be read and written past their end.
inline constexpr std::size_t kPadding = 128;
inline constexpr std::size_t kMaxLanes = 32;
/// One vector lane prices this many consecutive jobs of a ratio order: one 16-bit word of flags.
inline constexpr std::size_t kChunkJobs = 16;

constexpr std::size_t round_up(std::size_t value, std::size_t step) {
  return (value + step - 1) / step * step;
}

/// A job's time and weight in one word, while each sum stays below this.
inline constexpr std::int64_t kStepLimit = (std::int64_t{1} << 31) - 1;

constexpr std::uint64_t pack_step(Time time, Rate weight) {
  return static_cast<std::uint64_t>(time) << 32 | static_cast<std::uint64_t>(weight);
}

/// Both sides of the V cost Σ (own + outer · Σ inner over the jobs before), taken over the side's
/// jobs in ratio order. Early: outer = p, inner = α, own = 0. Tardy: outer = β, inner = p,
/// own = βp. Entry [step][chunk] is job `step` of that chunk; early chunks come first.
template <class Lane>
struct ChunkTable {
  std::size_t stride = 0;
  Aligned<Lane> outer;
  Aligned<Lane> inner;
  Aligned<Lane> own;
};

/// What evaluation needs of a problem, laid out for vector code. Shared by all threads.
struct Tables {
  explicit Tables(const Problem& source);

  Problem problem;
  std::size_t n;
  std::size_t side_chunks;  ///< Chunks in each order.
  std::vector<Time> p;
  std::vector<Rate> weight;          ///< α + β: what a job adds to A − B in Algorithm 1.
  std::vector<std::uint64_t> steps;  ///< Both by pack_step(); empty if they are too large.
  Aligned<Gene> early_order;
  Aligned<Gene> tardy_order;
  Aligned<Gene> positions;  ///< 0, 1, 2, …
  Aligned<std::uint32_t> fingerprint_keys;
  /// In the narrowest lanes that hold the cost of one chunk, whatever the cost of a schedule.
  std::variant<ChunkTable<std::uint16_t>, ChunkTable<std::uint32_t>, ChunkTable<std::uint64_t>>
      chunks;
};

}  // namespace mega::cpu
