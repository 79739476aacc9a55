// The batch evaluator: a whole matrix of rows in one launch, read and written where it lies.

#include "common_due_date/evaluation.cuh"
#include "launch.hpp"
#include "results.cuh"

namespace mega::cuda {

/// How the matrix is read: by elements, or by vectors of genes where every row starts on one.
enum class Unit : std::uint8_t { kGene, kTwoGenes, kEightGenes, kInt32, kInt64 };

struct Matrix {
  DeviceBatch batch;
  Unit unit;
  unsigned row_units;
  unsigned reciprocal;  ///< floor((2³² − 1) / row_units), to divide by multiplying.
};

/// Copies `rows` rows between the matrix and the group's teams. The rows are contiguous in the
/// matrix, so the group takes them as one stretch.
template <bool kLoad, class Global, class Shared, class RowType>
__device__ void copy_rows(RowType& row, const Matrix& matrix, unsigned first, unsigned rows) {
  using Team = typename RowType::Team;
  // NOLINTNEXTLINE(bugprone-sizeof-expression): Shared may be Gene.
  constexpr unsigned kSharedGenes = sizeof(Shared) / sizeof(Gene);
  const unsigned row_genes = row.context.plan.row_genes;
  Global* const global =
      in_register(static_cast<Global*>(kLoad ? const_cast<void*>(matrix.batch.sequences)
                                             : matrix.batch.sorted) +
                  std::size_t{first} * matrix.row_units);
  __builtin_assume(__isGlobal(global));
  const typename RowType::template ArrayOf<Shared> shared(row.genes.data() -
                                                          row.team_in_group() * row_genes);
  const unsigned padding = in_register(row_genes / kSharedGenes - matrix.row_units);
  const unsigned reciprocal = in_register(matrix.reciprocal);
  const int units = in_register(static_cast<int>(rows * matrix.row_units));
  // The turns start from a sector's boundary, so that none shares a sector with the next.
  const auto skew =
      static_cast<int>(reinterpret_cast<std::uintptr_t>(global) % 32 / sizeof(Global));
#pragma unroll 1
  for (int turn = in_register(static_cast<int>(Team::group_thread()) - skew); turn < units;
       turn += Team::group_threads()) {
    if (turn < 0) continue;
    const auto i = static_cast<unsigned>(turn);
    Shared& own = shared[i + __umulhi(i + 1, reciprocal) * padding];
    if constexpr (!kLoad) {
      global[i] = own;
    } else if constexpr (std::is_same_v<Global, Shared>) {
      own = global[i];
    } else {
      own = static_cast<Gene>(min(global[i], Global{kMaxGenes}));  // Too large a number is no job.
    }
  }
}

template <bool kLoad, class RowType>
__device__ void copy_rows(RowType& row, const Matrix& matrix, unsigned first, unsigned rows) {
  if (matrix.unit == Unit::kEightGenes)
    return copy_rows<kLoad, uint4, uint4>(row, matrix, first, rows);
  if (matrix.unit == Unit::kTwoGenes)
    return copy_rows<kLoad, unsigned, unsigned>(row, matrix, first, rows);
  if (matrix.unit == Unit::kGene) return copy_rows<kLoad, Gene, Gene>(row, matrix, first, rows);
  if (matrix.unit == Unit::kInt32)
    return copy_rows<kLoad, unsigned, Gene>(row, matrix, first, rows);
  copy_rows<kLoad, unsigned long long, Gene>(row, matrix, first, rows);
}

template <class RowType>
__global__ void __launch_bounds__(kMostBlockThreads)
    evaluate_rows(const __grid_constant__ RowContext context, const __grid_constant__ Matrix matrix,
                  std::uint64_t* bad_row) {
  const DeviceBatch& batch = matrix.batch;
  RowType row(context);
  row.for_each_turn(static_cast<unsigned>(batch.count), [&](unsigned first, unsigned rows) {
    copy_rows<true>(row, matrix, first, rows);
    RowType::Team::sync();
    const bool active = row.team_in_group() < rows;
    const Score score = Evaluation<RowType>::evaluate(row, active, batch.trusted);
    copy_rows<false>(row, matrix, first, rows);
    RowType::Team::sync();

    if (!active || row.team.member != 0) return;
    const unsigned i = first + row.team_in_group();
    store_number(batch.costs + i, score.cost, batch.cost_divisor);
    store_number(batch.starts + i, score.start, batch.time_divisor);
    if (score.cost == kNoCost && bad_row != nullptr) *bad_row = i;
  });
}

void launch_evaluate(const RowContext& context, const DeviceBatch& batch, std::uint64_t* bad_row,
                     cudaStream_t stream) {
  const std::uintptr_t alignment = reinterpret_cast<std::uintptr_t>(batch.sequences) |
                                   reinterpret_cast<std::uintptr_t>(batch.sorted) |
                                   (context.n | context.plan.row_genes) * sizeof(Gene);
  Matrix matrix{batch, Unit::kGene, context.n, 0};
  if (batch.number_bytes > sizeof(Gene)) {
    matrix.unit = batch.number_bytes == 4 ? Unit::kInt32 : Unit::kInt64;
  } else if (alignment % sizeof(uint4) == 0) {
    matrix = {batch, Unit::kEightGenes, context.n / 8, 0};
  } else if (alignment % sizeof(unsigned) == 0) {
    matrix = {batch, Unit::kTwoGenes, context.n / 2, 0};
  }
  matrix.reciprocal = 0xFFFFFFFF / matrix.row_units;
  launch_rows([]<class RowType>(std::type_identity<RowType>) { return &evaluate_rows<RowType>; },
              context, static_cast<std::uint32_t>(batch.count), stream, matrix, bad_row);
}

cudaError_t probe_kernels() {
  cudaFuncAttributes attributes{};
  return cudaFuncGetAttributes(&attributes, evaluate_rows<Row<SubwarpTeam, PackedJob>>);
}

}  // namespace mega::cuda
