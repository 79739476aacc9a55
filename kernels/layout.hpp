#pragma once

// What the host code and the kernels agree on: plain views of device memory.

#include <cuda_runtime_api.h>

#include <array>
#include <cstddef>
#include <cstdint>

#include "backends/batch_engine.hpp"
#include "common_due_date/row_plan.hpp"
#include "ga/ranking.hpp"

namespace mega::cuda {

/// What all kernels that work on rows are given.
struct RowContext {
  std::uint32_t n;
  std::uint32_t stride;  ///< Genes from one row of the pool to the next.
  Time due_date;
  Time total_time;
  Rate total_beta;
  EvaluationRules rules;
  RowPlan plan;
  const std::byte* tables;
  std::byte* global_scratch;  ///< For each block in turn, if its rows do not fit shared memory.
};

/// When a row's jobs run.
struct alignas(16) Timing {
  Time start;
  std::uint32_t early;  ///< Jobs that end by the due date.
};

/// What the host learns of an individual beside its row.
struct alignas(16) RowResult {
  Cost cost;
  Time start;
};

/// What the kernels of one generation add up, and all that returns to the host.
struct Totals {
  unsigned long long cost_high;  // The type that atomicAdd takes.
  unsigned long long cost_low;
  unsigned long long mutations;       ///< Since the population was made.
  unsigned long long breeding_began;  ///< Nanoseconds on the device's clock.
  unsigned long long breeding_ended;
  Cost best;
  std::uint32_t distinct;
};

inline constexpr unsigned kMostQueuedGenerations = 32;

/// The state of generations that the host has queued without waiting. Their launches are all the
/// same graph, so what differs between them is here.
struct GenerationQueue {
  std::uint32_t first;
  std::uint32_t finished;
  Cost stop_cost;
  bool halted;  ///< A generation has reached `stop_cost`, so the rest do nothing.
  std::array<Totals, kMostQueuedGenerations> totals;
};

inline constexpr unsigned kMostChunks = 1024;

/// A population on the device.
struct PoolView {
  std::uint32_t size;
  Gene* rows;  ///< 2·size of them, shared by members and children.
  Timing* timings;
  ga::Member* members;
  ga::Member* children;
  ga::Member* merged;
  std::uint64_t* chunk_sums;  ///< kMostChunks of them, for the prefix sums of selection.
  std::uint32_t* spare;       ///< The row of each child.
  std::uint64_t* wheel;
  Totals* totals;
  GenerationQueue* queue;  ///< Null outside the graph.

  [[nodiscard]] MEGA_PORTABLE bool halted() const { return queue != nullptr && queue->halted; }
};

/// The sizes and rules of one replacement.
struct Replacement {
  std::uint32_t members;
  std::uint32_t children;
  std::uint32_t survivors;
  bool keep_copies;
  double h;
};

}  // namespace mega::cuda
