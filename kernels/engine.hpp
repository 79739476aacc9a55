#pragma once

#include <array>
#include <memory>
#include <optional>

#include "backends/batch_engine.hpp"
#include "handles.hpp"
#include "model.hpp"

namespace mega::cuda {

/// The batch evaluator on one card, which must be the current device when it is made.
class Engine final : public BatchEngine {
 public:
  Engine(const Model& model, const EvaluationRules& rules, const Card& card);

  std::optional<std::size_t> evaluate(const BatchView& batch) override;
  void evaluate_on_device(const DeviceBatch& batch, CudaStream stream) override;
  std::optional<std::size_t> take_bad_row(std::optional<CudaStream> wait_for) override;

 private:
  /// One chunk of a host batch on its way through the card. Three are in flight, so that the host
  /// fills one and empties another while the third is copied or evaluated.
  struct Stage {
    Stage(std::size_t rows, std::size_t n);

    Stream stream;
    PinnedArray<Gene> host_rows;
    PinnedArray<std::int64_t> host_results;  ///< The costs, then the starts.
    DeviceArray<Gene> device_rows;
    DeviceArray<std::int64_t> device_results;
  };
  static constexpr std::size_t kStages = 3;

  void send(Stage& stage, const BatchView& chunk);
  std::optional<std::size_t> receive(Stage& stage, const BatchView& chunk) const;
  void require_on_card(const void* pointer, const char* name) const;

  std::size_t n_;
  Card card_;
  std::size_t chunk_rows_;
  EvaluateLaunch launch_;
  PinnedArray<std::uint64_t> bad_row_;
  std::array<std::unique_ptr<Stage>, kStages> stages_;  ///< Made when a host batch needs them.
};

}  // namespace mega::cuda
