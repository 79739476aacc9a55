// The batch evaluator: a whole population in one launch.

#include "check.hpp"
#include "evaluation.cuh"
#include "launch.hpp"

namespace mega::cuda {

template <class RowType>
__global__ void __launch_bounds__(kRowBlockThreads, 2)
    evaluate_rows(const __grid_constant__ RowContext context, Gene* rows, RowResult* results,
                  unsigned count) {
  RowType row(context);
  Evaluation<RowType> evaluate(row);
  RowType::for_each_individual(count, [&](unsigned i) {
    Gene* const genes = rows + std::size_t{i} * context.problem.stride;
    row.load(genes);
    RowResult result{-1, 0};
    if (row.is_permutation()) {
      const Score score = evaluate();
      result = {score.cost, score.timing.start};
      row.store(genes);
    }
    if (RowType::Team::member() == 0) results[i] = result;
  });
}

void launch_evaluate(const RowContext& context, Gene* rows, RowResult* results, std::uint32_t count,
                     cudaStream_t stream) {
  const RowPlan& plan = context.plan;
  with_row_type(plan, [&](auto type) {
    evaluate_rows<typename decltype(type)::type>
        <<<plan.blocks_for(count), kRowBlockThreads, plan.shared_bytes, stream>>>(context, rows,
                                                                                  results, count);
  });
  check(cudaGetLastError(), "launching the evaluation");
}

cudaError_t probe_kernels() {
  cudaFuncAttributes attributes{};
  return cudaFuncGetAttributes(&attributes, evaluate_rows<Row<WarpTeam, NarrowJob>>);
}

}  // namespace mega::cuda
