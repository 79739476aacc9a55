#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <variant>
#include <vector>

#include "backends/cpu/aligned.hpp"
#include "mega/options.hpp"
#include "mega/problem.hpp"

namespace mega::cpu {

inline constexpr Gene kNoJob = 0xFFFF;

/// Arrays of jobs are padded so that whole vectors can be read and written past their end.
inline constexpr std::size_t kPadding = 128;
inline constexpr std::size_t kMaxLanes = 32;
/// One vector lane computes the cost of this many consecutive jobs of a ratio order, so that their
/// flags are one 16-bit word.
inline constexpr std::size_t kChunkJobs = 16;

constexpr std::size_t round_up(std::size_t value, std::size_t step) {
  return (value + step - 1) / step * step;
}

/// Algorithm 1 sums processing times and weights. While both sums stay below this limit, they are
/// packed into the halves of one word and take one addition.
inline constexpr std::int64_t kStepLimit = (std::int64_t{1} << 31) - 1;

constexpr std::uint64_t pack_step(Time time, Rate weight) {
  return static_cast<std::uint64_t>(time) << 32 | static_cast<std::uint64_t>(weight);
}

/// With a job ending at the due date, an early job is early by the processing times of the early
/// jobs after it, and a tardy job is late by those of the tardy jobs up to itself. Taken over one
/// side's jobs in sequence order, both sums have the form
///
///   Σⱼ (ownⱼ + outerⱼ · Σ over i before j of innerᵢ).
///
/// Early: outer = p, inner = α, own = 0. Tardy: outer = β, inner = p, own = βp. Entry [step][chunk]
/// is job `step` of that chunk of a ratio order; the early order's chunks come first.
template <class Lane>
struct ChunkTable {
  std::size_t stride = 0;
  Aligned<Lane> outer;
  Aligned<Lane> inner;
  Aligned<Lane> own;
};

/// One side's jobs in ratio order, and where each lies in a bitmap of jobs.
struct RatioOrder {
  const Gene* jobs;
  const std::uint8_t* bytes;  ///< job / 8, as far as that fits.
  const std::uint8_t* bits;   ///< 1 << job % 8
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
  std::vector<Gene> tardy_rank;  ///< Of each job.

  [[nodiscard]] RatioOrder early_view() const {
    return {early_order.data(), places_[0].data(), places_[1].data()};
  }
  [[nodiscard]] RatioOrder tardy_view() const {
    return {tardy_order.data(), places_[2].data(), places_[3].data()};
  }

 private:
  std::array<Aligned<std::uint8_t>, 4> places_;
};

}  // namespace mega::cpu
