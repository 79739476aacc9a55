#include "device_problem.hpp"

#include <algorithm>
#include <cstring>
#include <limits>
#include <vector>

#include "problem/ratio_order.hpp"

namespace mega::cuda {
namespace {

bool fits_narrow(const Problem& problem) {
  constexpr Time kMostSum = std::numeric_limits<NarrowJob::Sum>::max();
  const auto small_rates = [](const Job& job) {
    return std::max(job.alpha, job.beta) <= std::numeric_limits<decltype(NarrowJob::alpha)>::max();
  };
  return problem.total_time() <= kMostSum &&
         problem.total_alpha() + problem.total_beta() <= kMostSum &&
         std::all_of(problem.jobs().begin(), problem.jobs().end(), small_rates);
}

template <class DeviceJob>
std::vector<std::byte> pack_tables(const Problem& problem) {
  const std::size_t n = problem.size();
  const std::size_t stride = row_stride(n);
  std::vector<std::byte> bytes(stride * (sizeof(DeviceJob) + 2 * sizeof(Gene)));
  for (std::size_t j = 0; j < n; ++j) {
    const Job& job = problem.jobs()[j];
    const DeviceJob packed{static_cast<decltype(DeviceJob::p)>(job.p),
                           static_cast<decltype(DeviceJob::alpha)>(job.alpha),
                           static_cast<decltype(DeviceJob::beta)>(job.beta)};
    std::memcpy(&bytes[j * sizeof packed], &packed, sizeof packed);
  }
  const RatioOrders orders(problem);
  std::byte* early = &bytes[stride * sizeof(DeviceJob)];
  std::memcpy(early, orders.early.data(), n * sizeof(Gene));
  std::memcpy(early + stride * sizeof(Gene), orders.tardy.data(), n * sizeof(Gene));
  return bytes;
}

/// A warp for each individual while a block's 16 rows fit shared memory beside the tables; else a
/// block, which gives up first the tables and then its row to global memory.
RowPlan plan_rows(const ProblemView& problem, const Card& card) {
  constexpr unsigned kWarps = kRowBlockThreads / kWarpThreads;
  constexpr unsigned kBlocksPerMultiprocessor = 2;  // As many as the registers let run at once.
  const std::uint32_t set_bytes = (problem.n + 127) / 128 * 16;
  const auto scratch = static_cast<std::uint32_t>(problem.stride * sizeof(Gene) + set_bytes);

  RowPlan plan{};
  plan.scratch_bytes = scratch;
  plan.most_blocks = card.multiprocessors * kBlocksPerMultiprocessor;
  plan.team = RowPlan::Team::kBlock;
  plan.tables_in_shared = problem.table_bytes + scratch <= kSharedBudget;
  if (problem.table_bytes + kWarps * scratch <= kSharedBudget) {
    plan.team = RowPlan::Team::kWarp;
    plan.shared_bytes = problem.table_bytes + kWarps * scratch;
  } else if (plan.tables_in_shared) {
    plan.shared_bytes = problem.table_bytes + scratch;
  } else if (scratch <= kSharedBudget) {
    plan.shared_bytes = scratch;
  }
  return plan;
}

}  // namespace

DeviceProblem::DeviceProblem(const Problem& problem, const EvaluationRules& rules, const Card& card)
    : card_(card.index) {
  select();
  stream_ = std::make_unique<Stream>();
  const bool wide = !fits_narrow(problem);
  const std::vector<std::byte> bytes =
      wide ? pack_tables<WideJob>(problem) : pack_tables<NarrowJob>(problem);
  tables_.reserve(bytes.size());
  stream_->upload(tables_.data(), bytes.data(), bytes.size());
  stream_->wait();

  context_.problem = {tables_.data(),
                      static_cast<std::uint32_t>(bytes.size()),
                      static_cast<std::uint32_t>(problem.size()),
                      row_stride(problem.size()),
                      problem.due_date(),
                      problem.total_beta(),
                      rules};
  RowPlan& plan = context_.plan = plan_rows(context_.problem, card);
  plan.wide = wide;
  if (plan.shared_bytes == 0) {
    global_scratch_.reserve(std::size_t{plan.most_blocks} * plan.scratch_bytes);
    plan.global_scratch = global_scratch_.data();
  }
}

Gene* DeviceProblem::stage(std::size_t count) {
  if (const std::size_t genes = count * context_.problem.stride; genes > staging_.size()) {
    staging_.reserve(genes);
    stream_->zero(staging_);
  }
  return staging_.data();
}

void DeviceProblem::upload_rows(const Gene* rows, std::size_t count) {
  const std::size_t width = context_.problem.n * sizeof(Gene);
  check(cudaMemcpy2DAsync(stage(count), context_.problem.stride * sizeof(Gene), rows, width, width,
                          count, cudaMemcpyHostToDevice, stream_->get()),
        "copying rows to the device");
}

void DeviceProblem::download_rows(Gene* rows, std::size_t count) const {
  const std::size_t width = context_.problem.n * sizeof(Gene);
  check(cudaMemcpy2DAsync(rows, width, staging_.data(), context_.problem.stride * sizeof(Gene),
                          width, count, cudaMemcpyDeviceToHost, stream_->get()),
        "copying rows from the device");
}

}  // namespace mega::cuda
