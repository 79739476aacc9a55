#pragma once

// The kernels of a DatedProblem as the host calls them, for `Number` of 32 or 64 bits.

#include "ga/batch.hpp"
#include "ga/general_operators.hpp"
#include "layout.hpp"

namespace mega::cuda {

inline constexpr unsigned kDatedBlockThreads = 128;

template <class Number>
struct DatedContext {
  const dated::PackedJob<Number>* jobs;
  std::uint32_t n;
  std::uint32_t length;  ///< Of a row.
  std::uint32_t stride;  ///< Genes from one row of the pool to the next.
  bool sorts;

  // Scratch memory for so many threads, a whole number of warps.
  std::uint32_t threads;
  Gene* rows;
  Gene* marks;
  Number* ends;
  dated::Breakpoint<Number>* points;
};

/// As launch_evaluate() and launch_breed().
template <class Number>
void launch_dated_evaluate(const DatedContext<Number>& context, const DeviceBatch& batch,
                           std::uint64_t* bad_row, cudaStream_t stream);
template <class Number>
void launch_dated_breed(const DatedContext<Number>& context, const PoolView& pool,
                        const ga::Draws& draws, ga::Range children, cudaStream_t stream);

}  // namespace mega::cuda
