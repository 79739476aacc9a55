// The kernels of a GeneralProblem's rows. A child stays in its team's arrays from its parents' rows
// to its own.

#include "choices.cuh"
#include "general/crossover.cuh"
#include "general/interchange.cuh"
#include "general/timing.cuh"
#include "grid.cuh"
#include "results.cuh"

namespace mega::cuda {

/// For each multiprocessor. That allows 64 registers, or 128 for a plant.
template <class Steps>
constexpr unsigned kBlocksEach = (Steps::kIsPlant ? 512 : 1024) / kMostGeneralThreads;

/// Of a timed row.
template <class Steps>
__device__ ga::Score score_of(const TeamRow<Steps>& row) {
  using Number = typename Steps::Number;
  Cost cost = 0;
  Time miss = 0;
  Number start = std::numeric_limits<Number>::max();
  row.team.for_each(0, row.context.length, [&](unsigned i) {
    const unsigned index = row.genes[i];
    if (!row.is_job(index)) return;
    const unsigned machine = row.machine_at(i);
    typename Steps::Job job = row.steps.job(machine, index);
    cost += job.cost(row.ends[i]) + row.steps.setup(machine, row.job_before(i), index).cost;
    start = std::min<Number>(start, row.ends[i] - job.p);
    if constexpr (Steps::kIsPlant) {
      miss += std::max<Time>(row.ends[i] - job.latest_end, 0) +
              (row.steps.allows(machine, index) ? 0 : row.steps.scoring.barred);
    }
  });
  cost = row.team.sum(cost);
  if constexpr (Steps::kIsPlant) cost = row.steps.scoring.score(cost, row.team.sum(miss));
  return {cost, row.team.reduce(start, [](Number a, Number b) { return std::min(a, b); })};
}

/// Evaluates the row in place. With `changes`, it is timed first, and then change() alters it. One
/// loop keeps a single copy of the timing in the instruction cache.
template <class Steps, class Change>
__device__ ga::Score evaluate(const TeamRow<Steps>& row, bool changes, Change change) {
  bool sorts = row.context.sorts;
#pragma unroll 1
  for (;;) {
    row.note_machines();
    TeamTiming(row).run();
    if (changes) {
      changes = false;
      change();
    } else if (sorts) {
      sorts = false;
      interchange(row);
    } else {
      return score_of(row);
    }
  }
}

/// Its numbers are at most the row's length. It ends in a barrier.
template <class Steps>
__device__ bool is_permutation(const TeamRow<Steps>& row) {
  const unsigned length = row.context.length;
  auto* const seen = reinterpret_cast<unsigned*>(row.marks.data());
  row.team.for_each(0, length / 32 + 1, [&](unsigned i) { seen[i] = 0; });
  SubwarpTeam::sync();
  bool wrong = false;
  row.team.for_each(0, length, [&](unsigned i) {
    const unsigned number = row.genes[i];
    wrong |=
        (atomicOr(&seen[number / 32], bit_of(number)) & bit_of(number)) != 0 || number == length;
  });
  SubwarpTeam::sync();
  return row.team.count(wrong).total == 0;
}

/// Calls copy(given, sorted) with a row of each of a caller's matrices, in the type of its numbers.
template <class Copy>
__device__ void with_rows(const DeviceBatch& batch, std::size_t first, Copy copy) {
  const auto as = [&]<class T>(std::type_identity<T>) {
    copy(static_cast<const T*>(batch.sequences) + first, static_cast<T*>(batch.sorted) + first);
  };
  if (batch.number_bytes == sizeof(Gene)) return as(std::type_identity<Gene>());
  if (batch.number_bytes == sizeof(unsigned)) return as(std::type_identity<unsigned>());
  as(std::type_identity<std::uint64_t>());
}

template <class Steps>
__global__ void __launch_bounds__(kMostGeneralThreads, kBlocksEach<Steps>)
    evaluate_general_rows(const __grid_constant__ GeneralContext<Steps> context,
                          const __grid_constant__ DeviceBatch batch, const ga::Range rows,
                          std::uint64_t* bad_row) {
  const TeamRow<Steps> row(context);
  const unsigned length = context.length;
  row.for_each_turn(rows, [&](std::size_t i, bool active) {
    // Another warp may be writing the row that an idle team repeats.
    with_rows(batch, i * length, [&](const auto* given, auto* /*sorted*/) {
      row.team.for_each(0, length, [&](unsigned k) {
        row.genes[k] = static_cast<Gene>(std::min<std::uint64_t>(active ? given[k] : k, length));
      });
    });
    row.pad_with(length);
    const bool valid = batch.trusted || is_permutation(row);
    const ga::Score score = evaluate(row, false, [] {});
    with_rows(batch, i * length, [&](const auto* given, auto* sorted) {
      row.team.for_each(0, active ? length : 0,
                        [&](unsigned k) { sorted[k] = valid ? row.genes[k] : given[k]; });
    });
    SubwarpTeam::sync();
    if (!active || row.team.member != 0) return;
    store_number(batch.costs + i, valid ? score.cost : kNoCost, batch.cost_divisor);
    store_number(batch.starts + i, valid ? score.start : 0, batch.time_divisor);
    if (!valid && bad_row != nullptr) *bad_row = i;
  });
}

/// Calls work(operators) on one member, and ends in a barrier.
template <class Steps, class Work>
__device__ void alone(const TeamRow<Steps>& row, bool wanted, Work work) {
  if (wanted && row.team.member == 0) work(row.operators());
  SubwarpTeam::sync();
}

template <class Steps>
__device__ ga::Score make_child(const TeamRow<Steps>& row, const PoolView& pool,
                                const ga::Draws& draws, unsigned child) {
  const GeneralContext<Steps>& context = row.context;
  const Gene* keep = nullptr;
  const Gene* donor = nullptr;
  ga::Event crossover{};
  ga::Event mutation{};
  const auto mutate = [&] {
    alone(row, mutation.happens, [&](const auto& operators) { operators.mutate(mutation); });
  };
  const bool crosses_in_time = draws.generation > 0 && row.machines() > 1;
  if (draws.generation == 0) {
    row.pad_with(context.length);
    alone(row, true, [&](const auto& operators) {
      draws.shuffle(child, row.genes.data(), context.length);
      operators.leave_barred_machines();
    });
  } else {
    const Choices choices(pool, draws, child);
    keep = pool.rows + choices.parent(child % 2) * context.stride;
    donor = pool.rows + choices.parent(1 - child % 2) * context.stride;
    crossover = choices.crossover();
    mutation = choices.mutation();
    row.load(keep);
    if (!crosses_in_time) {
      order_crossover(row, donor, crossover);
      mutate();
    }
  }
  return evaluate(row, crosses_in_time, [&] {
    time_crossover(row, keep, donor, crossover);
    mutate();
  });
}

template <class Steps>
__global__ void __launch_bounds__(kMostGeneralThreads, kBlocksEach<Steps>)
    breed_general_children(const __grid_constant__ GeneralContext<Steps> context,
                           const __grid_constant__ PoolView pool,
                           const __grid_constant__ ga::Draws launched, const ga::Range children) {
  if (pool.halted()) return;
  note_beginning(pool, children);
  const TeamRow<Steps> row(context);
  row.for_each_turn(children, [&](unsigned child, bool active) {
    // Read for each child, so that no register holds it through the evaluation.
    ga::Draws draws = launched;
    if (pool.queue != nullptr) draws.generation = pool.queue->first + pool.queue->finished;
    const ga::Score score = make_child(row, pool, draws, child);

    const std::size_t slot = pool.spare[child];
    const std::uint32_t fingerprint = row.store(pool.rows + slot * context.stride, active);
    if (!active || row.team.member != 0) return;
    pool.timings[slot] = {score.start, 0};
    pool.children[child] = {child, fingerprint, score.cost};
  });
  if (threadIdx.x % kWarpThreads == 0) note_end(pool);
}

template <class Steps, class Kernel, class... Arguments>
void launch_teams(Kernel kernel, const GeneralContext<Steps>& context, unsigned rows,
                  cudaStream_t stream, const Arguments&... arguments) {
  const TeamPlan& plan = context.plan;
  const unsigned shared_bytes =
      plan.table_bytes + (plan.scratch_in_shared ? plan.scratch_bytes : 0);
  const unsigned blocks =
      std::min(blocks_of(rows, plan.block_threads / kGeneralTeam<Steps>), plan.most_blocks);
  allow_shared_bytes(kernel, shared_bytes, plan.shared_limit);
  kernel<<<blocks, plan.block_threads, shared_bytes, stream>>>(context, arguments...);
  check(cudaGetLastError(), "launching a kernel on rows");
}

template <class Steps>
void GeneralContext<Steps>::launch_evaluate(const DeviceBatch& batch, ga::Range rows,
                                            std::uint64_t* bad_row, cudaStream_t stream) const {
  launch_teams(&evaluate_general_rows<Steps>, *this, rows.count, stream, batch, rows, bad_row);
}

template <class Steps>
void GeneralContext<Steps>::launch_breed(const PoolView& pool, const ga::Draws& draws,
                                         ga::Range children, cudaStream_t stream) const {
  launch_teams(&breed_general_children<Steps>, *this, children.count, stream, pool, draws,
               children);
}

template struct GeneralContext<DueDates>;
template struct GeneralContext<timing::IdenticalMachines<std::int32_t>>;
template struct GeneralContext<timing::Plant<std::int32_t>>;
template struct GeneralContext<timing::Plant<std::int64_t>>;

}  // namespace mega::cuda
