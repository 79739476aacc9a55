#pragma once

#include <cstddef>
#include <cstdint>

#include "handles.hpp"
#include "layout.hpp"
#include "mega/problem.hpp"

namespace mega::cuda {

struct Card {
  int index;
  unsigned multiprocessors;
};

constexpr std::uint32_t row_stride(std::size_t n) {
  return static_cast<std::uint32_t>((n + kSectorGenes - 1) / kSectorGenes * kSectorGenes);
}

/// A problem's tables on one card, the kernels chosen for its size, a stream to run them on, and a
/// staging area for rows on their way to or from the host.
class DeviceProblem {
 public:
  DeviceProblem(const Problem& problem, const EvaluationRules& rules, const Card& card);

  /// The current device belongs to the calling thread, so each entry point selects it again.
  void select() const { check(cudaSetDevice(card_), "selecting the device"); }

  [[nodiscard]] const RowContext& context() const { return context_; }
  [[nodiscard]] const Stream& stream() const { return *stream_; }

  /// Room for `count` rows, whose padding is zero.
  Gene* stage(std::size_t count);
  void upload_rows(const Gene* rows, std::size_t count);
  void download_rows(Gene* rows, std::size_t count) const;

 private:
  int card_;
  std::unique_ptr<Stream> stream_;
  DeviceArray<std::byte> tables_;
  DeviceArray<std::byte> global_scratch_;
  DeviceArray<Gene> staging_;
  RowContext context_{};
};

}  // namespace mega::cuda
