#pragma once

// The kernels of a GeneralProblem as the host calls them, for each policy of with_row_steps().

#include "ga/batch.hpp"
#include "ga/general_operators.hpp"
#include "layout.hpp"

namespace mega::cuda {

inline constexpr unsigned kGeneralBlockThreads = 128;

template <class Steps>
struct GeneralContext {
  using Number = typename Steps::Number;

  /// As those of launch.hpp.
  void launch_evaluate(const DeviceBatch& batch, std::uint64_t* bad_row, cudaStream_t stream) const;
  void launch_breed(const PoolView& pool, const ga::Draws& draws, ga::Range children,
                    cudaStream_t stream) const;

  Steps steps;
  std::uint32_t n;
  std::uint32_t length;  ///< Of a row.
  std::uint32_t stride;  ///< Genes from one row of the pool to the next.
  bool sorts;

  // Scratch memory for so many threads, a whole number of warps.
  std::uint32_t threads;
  Gene* rows;
  Gene* marks;
  Number* ends;
  timing::Breakpoint<Number>* points;
};

}  // namespace mega::cuda
