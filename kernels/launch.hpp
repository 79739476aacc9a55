#pragma once

// The kernels as the host calls them. Each call only queues work, and throws if CUDA refuses it.

#include "ga/batch.hpp"
#include "ga/draws.hpp"
#include "layout.hpp"

namespace mega::cuda {

/// Whether this card can run the code that the program carries.
cudaError_t probe_kernels();

/// For each row that is no permutation, stores kNoCost, and its number in `bad_row` unless that is
/// null. The batch has from 1 to kMostDeviceRows rows.
void launch_evaluate(const RowContext& context, const DeviceBatch& batch, std::uint64_t* bad_row,
                     cudaStream_t stream);

/// Makes and evaluates children: at random in generation 0, later from the members.
void launch_breed(const RowContext& context, const PoolView& pool, const ga::Draws& draws,
                  ga::Range children, cudaStream_t stream);

/// Copies individuals from the pool to consecutive rows, or as children back into it.
void launch_gather(const PoolView& pool, std::uint32_t stride, bool members, ga::Range range,
                   Gene* rows, RowResult* results, cudaStream_t stream);
void launch_scatter(const PoolView& pool, std::uint32_t stride, ga::Range children,
                    const Gene* rows, const Timing* timings, cudaStream_t stream);
/// spare[i] = first + i
void launch_number_spare(const PoolView& pool, std::uint32_t first, cudaStream_t stream);

/// Sorts the children and merges them with the members.
void launch_rank(const PoolView& pool, const Replacement& replacement, cudaStream_t stream);

/// Keeps the survivors, frees the other rows, and builds the totals and the roulette wheel.
void launch_select(const PoolView& pool, const Replacement& replacement, cudaStream_t stream);

void launch_start_queue(GenerationQueue* queue, std::uint32_t first, Cost stop_cost,
                        cudaStream_t stream);
/// Appends the totals to `pool.queue`, and halts it if the best cost is low enough.
void launch_end_generation(const PoolView& pool, cudaStream_t stream);

}  // namespace mega::cuda
