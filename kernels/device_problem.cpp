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

std::uint32_t table_bytes(std::uint32_t n, bool wide, unsigned team_threads) {
  const std::size_t job_bytes = wide ? sizeof(WideJob) : sizeof(NarrowJob);
  return static_cast<std::uint32_t>(row_stride(n) * job_bytes +
                                    sizeof(Ranked) * run_length(n, team_threads) * team_threads);
}

template <class DeviceJob>
std::vector<std::byte> pack_tables(const Problem& problem, const RowPlan& plan) {
  const auto n = static_cast<std::uint32_t>(problem.size());
  const unsigned threads = plan.team_threads;
  const unsigned run = run_length(n, threads);
  const RatioOrders orders(problem);
  std::vector<std::byte> bytes(table_bytes(n, plan.wide, threads));
  std::byte* const ranks = &bytes[row_stride(n) * sizeof(DeviceJob)];
  for (std::size_t i = 0; i < n; ++i) {
    const Job& job = problem.jobs()[i];
    const DeviceJob packed{static_cast<decltype(DeviceJob::p)>(job.p),
                           static_cast<decltype(DeviceJob::alpha)>(job.alpha),
                           static_cast<decltype(DeviceJob::beta)>(job.beta)};
    std::memcpy(&bytes[i * sizeof packed], &packed, sizeof packed);
    const Ranked ranked{orders.early[i], orders.tardy[i]};
    std::memcpy(ranks + (i % run * threads + i / run) * sizeof ranked, &ranked, sizeof ranked);
  }
  return bytes;
}

/// A warp for each individual while a block's 16 rows fit shared memory beside the tables; else a
/// block, which gives up first the tables and then its row to global memory.
RowPlan plan_rows(const Problem& problem, const Card& card) {
  constexpr unsigned kWarps = kRowBlockThreads / kWarpThreads;
  constexpr unsigned kBlocksPerMultiprocessor = 2;  // As many as the registers let run at once.
  const auto n = static_cast<std::uint32_t>(problem.size());
  const std::uint32_t set_bytes = (n + 127) / 128 * 16;

  RowPlan plan{};
  plan.wide = !fits_narrow(problem);
  plan.scratch_bytes = static_cast<std::uint32_t>(row_stride(n) * sizeof(Gene) + set_bytes);
  plan.most_blocks = card.multiprocessors * kBlocksPerMultiprocessor;
  const std::uint32_t by_warps =
      table_bytes(n, plan.wide, kWarpThreads) + kWarps * plan.scratch_bytes;
  const std::uint32_t by_block = table_bytes(n, plan.wide, kRowBlockThreads) + plan.scratch_bytes;
  plan.team_threads = by_warps <= kSharedBudget ? kWarpThreads : kRowBlockThreads;
  plan.tables_in_shared = std::min(by_warps, by_block) <= kSharedBudget;
  for (const std::uint32_t bytes : {by_warps, by_block, plan.scratch_bytes}) {
    if (plan.shared_bytes == 0 && bytes <= kSharedBudget) plan.shared_bytes = bytes;
  }
  return plan;
}

}  // namespace

DeviceProblem::DeviceProblem(const Problem& problem, const EvaluationRules& rules, const Card& card)
    : card_(card.index) {
  select();
  stream_ = std::make_unique<Stream>();
  RowPlan& plan = context_.plan = plan_rows(problem, card);
  const std::vector<std::byte> bytes =
      plan.wide ? pack_tables<WideJob>(problem, plan) : pack_tables<NarrowJob>(problem, plan);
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
