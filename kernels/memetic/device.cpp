#include "backends/memetic/device.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "general/team_plan.hpp"
#include "gpu.hpp"
#include "memetic/pool.hpp"
#include "memetic/window_layout.hpp"

namespace mega::cuda {
namespace {

std::vector<FamilyRank> family_ranks(const GeneralProblem& problem) {
  const auto n = static_cast<unsigned>(problem.size());
  const auto family = [&](JobIndex job) {
    return problem.features().has(Feature::kSetups) ? problem.jobs()[job].family : 0;
  };
  std::vector<JobIndex> order(n);
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::stable_sort(order, {}, family);
  std::vector<FamilyRank> ranks(n);
  for (unsigned first = 0, end = 0; first < n; first = end) {
    while (end < n && family(order[end]) == family(order[first])) ++end;
    for (unsigned rank = first; rank < end; ++rank) ranks[order[rank]] = {rank, first, end};
  }
  return ranks;
}

/// For a window with so many jobs, and so many breakpoints of the jobs before it.
template <class Number>
std::size_t bytes_for_window(const MemeticContext& context, std::size_t jobs, std::size_t points) {
  const std::size_t segments = std::min(context.machines, search::tuning::kMostMachines);
  const std::size_t capacity = jobs + segments * search::tuning::kGrowth;
  return window_bytes<Number>(jobs + 1 + 2 * segments, capacity + segments,
                              points + segments + context.points_per_job * capacity);
}

ScratchLayout lay_out_scratch(const MemeticContext& context, std::size_t widest_window) {
  const std::size_t n = context.n;
  const std::size_t points = part_for(context.n, context.machines);
  ScratchLayout layout{};
  const auto part = [&](std::size_t bytes) {
    return std::exchange(layout.bytes, layout.bytes + round_up(bytes, 128));
  };
  layout.best = part(context.schedule_length() * sizeof(Gene));
  layout.spare = part(context.schedule_length() * sizeof(Gene));
  layout.movable = part(n * sizeof(Gene));
  layout.machines = part(2 * sizeof(Gene) * context.machines);
  layout.marks = part((n / 32 + 1) * 2 * sizeof(unsigned));
  layout.heap = part(points * sizeof(timing::Breakpoint<Time>));
  layout.pieces = part(points * sizeof(search::Piece<Time>));
  layout.window = part(widest_window);
  return layout;
}

class MemeticDevice final : public memetic::Device {
 public:
  MemeticDevice(const GeneralProblem& problem, const search::Scales& scales, int device)
      : gpu_(device) {
    const DeviceScope on_card(device);
    const timing::Plant<Time>::Tables tables(problem);
    const std::vector<FamilyRank> ranks = family_ranks(problem);
    DeviceTables on_device;
    const auto [steps, ranks_there] = on_device.upload([&](const auto& place) {
      const timing::Plant<Time> view = tables.view(place);
      return std::pair(view, place(ranks));
    });
    const bool has_latest_ends = problem.features().has(Feature::kLatestEnds);
    const bool has_windows = std::ranges::any_of(
        problem.jobs(), [](const GeneralJob& job) { return job.due_from != job.due; });
    const MemeticContext context{
        steps,
        ranks_there,
        scales,
        static_cast<unsigned>(problem.size()),
        problem.machines(),
        static_cast<unsigned>(std::bit_width(static_cast<std::uint64_t>(problem.horizon()))),
        1U + (has_windows ? 1 : 0) + (has_latest_ends ? 1 : 0)};
    problem_ =
        std::make_shared<MemeticProblem>(MemeticProblem{context, {}, std::move(on_device), {}});

    if (has_latest_ends || !suits_narrow_kernels(problem)) {
      plan_annealing(steps);
    } else if (is_plant(problem)) {
      plan_annealing(upload_narrow<timing::Plant<std::int32_t>>(problem));
    } else {
      plan_annealing(upload_narrow<timing::IdenticalMachines<std::int32_t>>(problem));
    }
  }

  [[nodiscard]] const std::string& name() const override { return gpu_.name; }
  [[nodiscard]] std::uint32_t children_at_once() const override { return blocks_; }
  [[nodiscard]] double bytes_each() const override {
    return 2 * static_cast<double>(DevicePool::bytes_for_slot(problem_->context));
  }
  [[nodiscard]] double scratch_bytes(std::uint32_t population) const override {
    return static_cast<double>(std::min(population, blocks_ + 1) * bytes_for_block());
  }
  [[nodiscard]] double free_bytes() const override { return gpu_.free_bytes(); }

  [[nodiscard]] std::unique_ptr<memetic::Pool> pool(std::uint32_t size, std::uint32_t islands,
                                                    Limits limits) const override {
    const DeviceScope on_card(gpu_.card.index);
    // The first slice has the place of member 0 too.
    const std::uint32_t blocks = std::min(size, blocks_ / islands + 1);
    return std::make_unique<DevicePool>(problem_, gpu_.card.index, 2 * std::size_t{size}, blocks,
                                        std::move(limits));
  }

 private:
  template <class Steps>
  Steps upload_narrow(const GeneralProblem& problem) {
    const typename Steps::Tables tables(problem);
    return problem_->narrow_tables.upload([&](const auto& place) { return tables.view(place); });
  }

  [[nodiscard]] std::size_t bytes_for_block() const {
    return problem_->context.layout.bytes + sizeof(Task) + sizeof(memetic::Summary) +
           sizeof(Progress);
  }

  /// An ordinary window gets shared memory, if that leaves a warp for each scheduler.
  template <class Steps>
  void plan_annealing(const Steps& steps) {
    using Number = typename Steps::Number;
    namespace tuning = search::tuning;
    constexpr unsigned kLeastWarps = 4;
    constexpr std::size_t kMostBytesForBlocks = std::size_t{1} << 30;
    MemeticContext& context = problem_->context;
    const Card& card = gpu_.card;
    const std::size_t n = context.n;
    const std::size_t segments = std::min(context.machines, tuning::kMostMachines);
    const std::size_t jobs = std::min(
        n, 2 * segments *
               search::Reach::usual(segments, context.steps.features.has(Feature::kSetups)));
    const std::size_t most_jobs = std::min(n, 2 * segments * tuning::kMostReach);
    const std::size_t usual =
        bytes_for_window<Number>(context, jobs, (n - jobs) * segments / context.machines / 2);
    const unsigned beside = kAnnealerSharedBytes + card.reserved_shared_bytes;
    const auto fitting = static_cast<unsigned>(card.shared_bytes / (usual + beside));
    const unsigned warps =
        fitting < kLeastWarps ? kMostAnnealers : std::min(fitting, kMostAnnealers);
    context.shared_bytes = fitting < kLeastWarps ? 0 : round_up(usual, 16);
    context.shared_limit = card.shared_bytes - beside;
    context.layout = lay_out_scratch(
        context,
        bytes_for_window<Number>(context, most_jobs, (n - most_jobs) * context.points_per_job));
    blocks_ = static_cast<std::uint32_t>(std::min<std::size_t>(
        std::size_t{card.multiprocessors} * warps, kMostBytesForBlocks / bytes_for_block()));
    problem_->launch_anneal = [steps](const MemeticContext& of_pool, unsigned tasks,
                                      cudaStream_t stream) {
      launch_anneal(of_pool, steps, tasks, stream);
    };
  }

  Gpu gpu_;
  std::shared_ptr<MemeticProblem> problem_;
  std::uint32_t blocks_ = 0;
};

}  // namespace
}  // namespace mega::cuda

std::unique_ptr<mega::memetic::Device> mega::memetic::open_device(const GeneralProblem& problem,
                                                                  const search::Scales& scales,
                                                                  int device) {
  return std::make_unique<cuda::MemeticDevice>(problem, scales, device);
}
