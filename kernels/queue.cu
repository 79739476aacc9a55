// The bookkeeping of generations that run without the host, as GenerationQueue describes.

#include "check.hpp"
#include "launch.hpp"

namespace mega::cuda {

__global__ void start_queue(GenerationQueue* queue, std::uint32_t first, Cost stop_cost) {
  queue->first = first;
  queue->finished = 0;
  queue->stop_cost = stop_cost;
  queue->halted = false;
}

__global__ void end_generation(const PoolView pool) {
  GenerationQueue& queue = *pool.queue;
  if (queue.halted) return;
  queue.totals[queue.finished++] = *pool.totals;
  queue.halted = pool.totals->best <= queue.stop_cost;
}

void launch_start_queue(GenerationQueue* queue, std::uint32_t first, Cost stop_cost,
                        cudaStream_t stream) {
  start_queue<<<1, 1, 0, stream>>>(queue, first, stop_cost);
  check(cudaGetLastError(), "starting a queue of generations");
}

void launch_end_generation(const PoolView& pool, cudaStream_t stream) {
  end_generation<<<1, 1, 0, stream>>>(pool);
  check(cudaGetLastError(), "launching the end of a generation");
}

}  // namespace mega::cuda
