#pragma once

// The kernels of a GeneralProblem's rows as the host calls them. A team of four or eight lanes
// shares a row. The files, from the bottom up:
//
//   team_row      a team's arrays, and its view of the tables
//   timing        the best timing, bit by bit
//   interchange   adjacent pairwise interchange, as a pipeline
//   crossover     both crossovers
//   rows          the kernels

#include <limits>
#include <type_traits>
#include <vector>

#include "ga/batch.hpp"
#include "ga/general_operators.hpp"
#include "layout.hpp"

namespace mega::cuda {

inline constexpr unsigned kMostGeneralThreads = 128;
/// A member times this many positions in a row at most, with a bit of a word for each.
inline constexpr unsigned kLongestTile = 30;

/// The interchange's pipeline takes a new job at each step, or with set-ups at every second.
template <class Steps>
inline constexpr unsigned kGeneralTeam = ga::kMostExchanges / (Steps::kIsPlant ? 2 : 1);

/// With 32-bit numbers, the rows and tables are in shared memory. All other problems and sizes
/// count as a plant with 64-bit numbers, whose rows may be anywhere.
template <class Steps>
inline constexpr bool kInShared = sizeof(typename Steps::Number) == 4;

/// The policy of timing/steps.hpp for identical machines and jobs with a due date alone. One load
/// gives all of a job.
struct DueDates : timing::WithoutPlant<std::int32_t> {
  struct alignas(16) Job {
    // NOLINTNEXTLINE(readability-identifier-naming): other jobs have it as a field.
    static constexpr Number release = std::numeric_limits<Number>::min();

    [[nodiscard]] MEGA_PORTABLE Cost cost(Number end) const {
      return Cost{end - due} * (end < due ? early_slope : late_slope);
    }
    [[nodiscard]] MEGA_PORTABLE Cost add_rise(Cost sum, Number from, Number to) const {
      return add_product(add_product(sum, early_slope, to - from), late_slope - early_slope,
                         std::max(to, due) - std::max(from, due));
    }

    Number p;
    Number due;
    Number early_slope;
    Number late_slope;
  };
  struct Tables {
    explicit Tables(const GeneralProblem& problem) {
      for (const auto& job : timing::pack_jobs<Number>(problem))
        jobs.push_back({job.p, job.due, -job.alpha, job.beta});
    }
    template <class Place>
    [[nodiscard]] DueDates view(Place&& place) const {
      return {{}, place(jobs)};
    }

    std::vector<Job> jobs;
  };

  [[nodiscard]] MEGA_PORTABLE Job job(unsigned /*machine*/, JobIndex job) const {
    return jobs[job];
  }

  const Job* jobs;
};

/// Whether a job may have a release or a latest end.
template <class Steps>
inline constexpr bool kHasEndRanges = !std::is_same_v<Steps, DueDates>;

/// The ends that a position can have, whatever the other jobs' ends.
template <class Number>
struct alignas(2 * sizeof(Number)) EndRange {
  Number lowest;
  Number highest;
};

/// The timing's flags for a tile, with its first position in the top bit.
struct alignas(16) TileFlags {
  unsigned joined;  ///< It has the same idle time so far as the position before.
  unsigned up;      ///< It gains by more idle time, as far as is known.
  bool is_up_before;
};

/// How the rows are divided, and where a block keeps them.
struct TeamPlan {
  /// Where an array begins, and its bytes for each of the block's teams.
  struct Part {
    unsigned offset;
    unsigned bytes_each;
  };

  unsigned tile;
  unsigned sweeps;  ///< The team takes a tile for each member, so many times.
  /// An idle time has at most so many bits, and most rows have none with more than the second.
  unsigned most_bits;
  unsigned usual_bits;

  unsigned block_threads;
  unsigned most_blocks;
  unsigned table_bytes;    ///< In shared memory.
  unsigned scratch_bytes;  ///< Of one block.
  bool scratch_in_shared;
  unsigned shared_limit;
  Part genes;
  Part marks;
  Part ends;
  Part ranges;
  Part flags;
};

template <class Steps>
struct GeneralContext {
  // As those of launch.hpp.
  void launch_evaluate(const DeviceBatch& batch, ga::Range rows, std::uint64_t* bad_row,
                       cudaStream_t stream) const;
  void launch_breed(const PoolView& pool, const ga::Draws& draws, ga::Range children,
                    cudaStream_t stream) const;

  Steps steps;              ///< Its `jobs` go on with zeros, for each number of a row and one more.
  const std::byte* tables;  ///< The block that its tables lie in.
  std::byte* global_scratch;
  std::uint32_t n;
  std::uint32_t length;  ///< Of a row.
  std::uint32_t stride;  ///< Genes from one row of the pool to the next.
  bool sorts;
  TeamPlan plan;
};

}  // namespace mega::cuda
