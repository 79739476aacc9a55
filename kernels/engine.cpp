#include "engine.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <limits>

#include "mega/errors.hpp"
#include "nvtx.hpp"

namespace mega::cuda {
namespace {

constexpr std::uint64_t kNoRow = std::numeric_limits<std::uint64_t>::max();
/// Large enough to hide the cost of a launch, and small enough to stay in the host's cache.
constexpr std::size_t kChunkBytes = std::size_t{4} << 20;
/// For long rows that take the card longer than the copies.
constexpr std::size_t kMostChunkBytes = std::size_t{64} << 20;

std::size_t rows_in(std::size_t bytes, std::size_t n) {
  return bytes / (n * sizeof(Gene) + sizeof(RowResult));
}

}  // namespace

Engine::Stage::Stage(std::size_t rows, std::size_t n)
    : host_rows(rows * n),
      host_results(2 * rows),
      device_rows(rows * n),
      device_results(2 * rows) {}

Engine::Engine(const Model& model, const EvaluationRules& rules, const Card& card)
    : n_(model.row_length()),
      card_(card),
      chunk_rows_(std::clamp(model.rows_to_fill(card), rows_in(kChunkBytes, n_),
                             rows_in(kMostChunkBytes, n_))),
      launch_(model.evaluator(rules, card)),
      bad_row_(1) {
  *bad_row_.data() = kNoRow;
}

std::optional<std::size_t> Engine::evaluate(const BatchView& batch) {
  const NvtxRange profiled("mega: evaluate");
  const DeviceScope on_card(card_.index);
  const std::size_t chunks = (batch.count + chunk_rows_ - 1) / chunk_rows_;
  const auto chunk = [&](std::size_t index) -> BatchView {
    const std::size_t first = index * chunk_rows_;
    return batch.part(first, std::min(chunk_rows_, batch.count - first), n_);
  };
  std::optional<std::size_t> first_bad;
  for (std::size_t index = 0; index < chunks + kStages; ++index) {
    std::unique_ptr<Stage>& stage = stages_[index % kStages];
    if (index >= kStages) {
      const std::optional<std::size_t> bad = receive(*stage, chunk(index - kStages));
      if (bad && !first_bad) first_bad = (index - kStages) * chunk_rows_ + *bad;
    }
    if (index >= chunks) continue;
    if (!stage || stage->device_rows.size() < chunk(index).count * n_) {
      const std::size_t usual = rows_in(kChunkBytes, n_);
      stage = std::make_unique<Stage>(chunk(index).count <= usual ? usual : chunk_rows_, n_);
    }
    send(*stage, chunk(index));
  }
  return first_bad;
}

void Engine::send(Stage& stage, const BatchView& chunk) {
  const std::size_t genes = chunk.count * n_;
  Gene* const rows = stage.device_rows.data();
  std::int64_t* const results = stage.device_results.data();
  std::copy_n(chunk.sequences, genes, stage.host_rows.data());
  stage.stream.upload(rows, stage.host_rows.data(), genes);
  launch_({chunk.count, rows, rows, sizeof(Gene), results, results + chunk.count, chunk.trusted},
          nullptr, stage.stream.get());
  stage.stream.download(stage.host_rows.data(), rows, genes);
  stage.stream.download(stage.host_results.data(), results, 2 * chunk.count);
}

std::optional<std::size_t> Engine::receive(Stage& stage, const BatchView& chunk) const {
  stage.stream.wait();
  const std::int64_t* const costs = stage.host_results.data();
  std::copy_n(stage.host_rows.data(), chunk.count * n_, chunk.sorted);
  std::copy_n(costs, chunk.count, chunk.costs);
  std::copy_n(costs + chunk.count, chunk.count, chunk.starts);
  const auto bad = static_cast<std::size_t>(std::find(costs, costs + chunk.count, kNoCost) - costs);
  return bad < chunk.count ? std::optional(bad) : std::nullopt;
}

void Engine::evaluate_on_device(const DeviceBatch& batch, CudaStream stream) {
  const NvtxRange profiled("mega: evaluate on the device");
  const DeviceScope on_card(card_.index);
  require_on_card(batch.sequences, "sequences");
  require_on_card(batch.sorted, "sorted rows");
  require_on_card(batch.costs, "costs");
  require_on_card(batch.starts, "starts");
  launch_(batch, bad_row_.data(), stream);
}

void Engine::require_on_card(const void* pointer, const char* name) const {
  cudaPointerAttributes attributes{};
  check(cudaPointerGetAttributes(&attributes, pointer), "asking where an array lies");
  if (attributes.type == cudaMemoryTypeManaged) return;
  if (attributes.type != cudaMemoryTypeDevice)
    throw InputError(fmt::format("the {} are not in device memory", name));
  if (attributes.device != card_.index) {
    throw InputError(fmt::format("the {} are on device {}, and the evaluator is on device {}", name,
                                 attributes.device, card_.index));
  }
}

std::optional<std::size_t> Engine::take_bad_row(std::optional<CudaStream> wait_for) {
  if (wait_for) {
    const DeviceScope on_card(card_.index);
    check(cudaStreamSynchronize(*wait_for), "running the kernels");
  }
  const std::uint64_t row = std::atomic_ref(*bad_row_.data()).exchange(kNoRow);
  return row == kNoRow ? std::nullopt : std::optional(row);
}

}  // namespace mega::cuda
