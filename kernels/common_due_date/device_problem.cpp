#include "common_due_date/device_problem.hpp"

#include <vector>

namespace mega::cuda {

DeviceProblem::DeviceProblem(const Problem& problem, const EvaluationRules& rules,
                             const RowPlan& plan, const Stream& stream)
    : tables_(plan.table_bytes),
      global_scratch_(plan.scratch_in_shared ? 0
                                             : std::size_t{plan.most_blocks} * plan.scratch_bytes),
      context_{static_cast<std::uint32_t>(problem.size()),
               row_stride(problem.size()),
               problem.due_date(),
               problem.total_time(),
               problem.total_beta(),
               rules,
               plan,
               tables_.data(),
               global_scratch_.data()} {
  const std::vector<std::byte> bytes = pack_tables(problem, plan);
  stream.upload(tables_.data(), bytes.data(), bytes.size());
  stream.wait();
}

}  // namespace mega::cuda
