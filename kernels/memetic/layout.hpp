#pragma once

// The memetic search on a device, as the host code and the kernels both see it. A warp makes one
// child, and is a block of its own. The files, from the bottom up:
//
//   warp           a warp's loops over jobs, and the device's individuals
//   window_layout  the arrays of a window
//   queues         breakpoints that all positions share, and those of a lane's move
//   window         a window in shared memory, as search::MoveDrawer reads it
//   opening        builds a window from a schedule, and writes it back
//   retiming       the exact timing of a segment after a move, by half a warp
//   anneal         the annealing's loop, which bounds 16 moves at once
//   breed          crossovers, the timing of children, and the distances between schedules
//   pool, device   the host's side

#include <cuda_runtime_api.h>

#include <array>
#include <cstdint>

#include "backends/memetic/pool.hpp"
#include "mega/options.hpp"
#include "search/annealing/pricing.hpp"
#include "search/annealing/scales.hpp"

namespace mega::cuda {

/// The arrays of a pool. Each has an item for each slot and job, but for the first and the last.
struct Individuals {
  /// For each slot: the machines' sequences, then where each begins and where the last ends.
  Gene* schedules;
  Time* ends;
  Cost* costs;
  Gene* machines;
  Gene* predecessors;
  Cost* scores;  ///< For each slot.
};

/// What a block is to make.
struct Task {
  memetic::Slot slot;
  search::Recipe recipe;
};

/// Where a child's annealing stands between launches.
struct Progress {
  search::Annealing plan;
  Time moment;  ///< Of its crossover.
  std::uint32_t movable;
  std::uint32_t move;
  Cost change;  ///< Of the objective, since the start.
  Cost best_change;
  bool is_best;

  // The open window, if `move` is before its end.
  std::uint32_t window_first;
  std::uint32_t window_end;
  bool is_wide;
  std::array<search::Extent, search::tuning::kMostMachines> extents;
  std::array<unsigned, search::tuning::kMostMachines> capacities;
};

/// Where each array begins in a block's part of global memory.
struct ScratchLayout {
  std::size_t bytes;
  std::size_t best;      ///< A schedule.
  std::size_t spare;     ///< Another.
  std::size_t movable;   ///< Jobs.
  std::size_t machines;  ///< Two numbers for each.
  std::size_t marks;     ///< Two words for each 32 jobs.
  std::size_t heap;      ///< Breakpoints.
  std::size_t pieces;
  std::size_t window;  ///< For one that does not fit shared memory.
};

/// A job's place in the order by family and index, and those of its family's jobs.
struct FamilyRank {
  unsigned rank;
  unsigned first;
  unsigned end;
};

/// Where a run of a machine's positions has its part of the heap or of the pieces. A machine has
/// two such runs, before a window and after it.
constexpr unsigned part_for(unsigned position, unsigned machine) {
  return search::kPiecesPerJob * position + 2 * unsigned{search::most_pieces(0)} * machine;
}

struct MemeticContext {
  /// In Genes.
  [[nodiscard]] constexpr unsigned schedule_length() const { return n + machines + 1; }

  timing::Plant<Time> steps;
  const FamilyRank* ranks;
  search::Scales scales;
  unsigned n;
  unsigned machines;
  unsigned time_bits;       ///< Of any end.
  unsigned points_per_job;  ///< The most breakpoints that a job adds.

  Individuals individuals{};
  const Task* tasks = nullptr;
  memetic::Summary* summaries = nullptr;  ///< For each task.
  Progress* progress = nullptr;           ///< The same.
  unsigned* unfinished = nullptr;
  std::byte* scratch = nullptr;
  ScratchLayout layout{};
  unsigned shared_bytes = 0;  ///< For a window.
  unsigned shared_limit = 0;
};

/// A launch of the annealing ends with the first moves that it makes after so long.
inline constexpr std::uint64_t kAnnealingNanoseconds = 25'000'000;
/// On one multiprocessor. That allows any number of registers, and shared memory hardly allows
/// more.
inline constexpr unsigned kMostAnnealers = 8;
/// The most shared memory that it takes beside its window.
inline constexpr unsigned kAnnealerSharedBytes = 6144;

// Each launch has a block for each of so many tasks.

/// Gives each child its parent's schedule, or that of its crossover.
void launch_cross(const MemeticContext& context, unsigned tasks, cudaStream_t stream);
/// Fills in all that follows from the children's schedules, and their summaries.
void launch_time(const MemeticContext& context, unsigned tasks, cudaStream_t stream);
/// Begins the mending, or else the last annealing. The children must have been timed.
void launch_begin(const MemeticContext& context, unsigned tasks, bool mends, cudaStream_t stream);
/// Goes on with it. Sets `unfinished` if a child needs another launch.
template <class Steps>
void launch_anneal(const MemeticContext& context, const Steps& steps, unsigned tasks,
                   cudaStream_t stream);

inline constexpr unsigned kDemePlaces = 2 * search::Demes::kMostMembers;
/// distances[candidate][place in its deme], for the members and children in these slots.
void launch_distances(const MemeticContext& context, const memetic::Slot* candidates,
                      search::Demes demes, std::uint8_t* distances, cudaStream_t stream);

}  // namespace mega::cuda
