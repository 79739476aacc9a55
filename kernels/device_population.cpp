#include "device_population.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "ga/fingerprint.hpp"
#include "launch.hpp"
#include "nvtx.hpp"

namespace mega::cuda {

Population::Population(const Problem& problem, const ga::PopulationSpec& spec, const Card& card,
                       std::shared_ptr<BreedingTimer> timer)
    : problem_(problem),
      spec_(spec),
      device_(problem, spec.ga.rules, card),
      rows_(2 * std::size_t{spec.size} * row_stride(problem.size())),
      timings_(2 * std::size_t{spec.size}),
      members_(spec.size),
      children_(spec.size),
      merged_(2 * std::size_t{spec.size}),
      chunk_sums_(kMostChunks),
      spare_(spec.size),
      wheel_(spec.size),
      totals_(1),
      pool_{spec.size,      rows_.data(),       timings_.data(), members_.data(), children_.data(),
            merged_.data(), chunk_sums_.data(), spare_.data(),   wheel_.data(),   totals_.data()},
      timer_(std::move(timer)) {
  device_.stream().zero(totals_);
  launch_number_spare(pool_, spec.size, device_.stream().get());
}

double Population::bytes_each(std::size_t n) {
  const std::size_t slot = row_stride(n) * sizeof(Gene) + sizeof(Timing);
  const std::size_t ranking =
      4 * sizeof(ga::Member) + sizeof(std::uint32_t) + sizeof(std::uint64_t);
  return static_cast<double>(2 * slot + ranking + 1);
}

std::uint32_t Population::slice() const {
  const RowPlan& plan = device_.context().plan;
  return static_cast<std::uint32_t>(2 * plan.most_blocks * (500'000 / (problem_.size() + 100)));
}

void Population::breed(std::uint32_t generation, ga::Range children) {
  const NvtxRange profiled("mega: breed");
  device_.select();
  timer_->start(device_.stream());
  launch_breed(device_.context(), pool_, spec_.draws(generation), children, device_.stream().get());
  breeding_ended_.record(device_.stream());
  bred_ += children.count;
  // Between slices the host looks for a reason to stop, which needs it to keep in step.
  if (children.end() < spec_.size) device_.stream().wait();
}

void Population::insert(std::uint32_t first, const ga::Batch& batch) {
  const NvtxRange profiled("mega: upload individuals");
  std::vector<ga::Member> children;
  std::vector<Timing> timings;
  for (std::uint32_t i = 0; i < batch.size(); ++i) {
    children.push_back({first + i, ga::fingerprint(batch.row(i)), batch.costs[i]});
    timings.push_back({batch.starts[i], ga::early_count(problem_, batch, i)});
  }
  device_.select();
  const Stream& stream = device_.stream();
  staged_timings_.reserve(batch.size());
  device_.upload_rows(batch.genes.data(), batch.size());
  stream.upload(staged_timings_.data(), timings.data(), timings.size());
  stream.upload(children_.data() + first, children.data(), children.size());
  launch_scatter(pool_, row_stride(batch.n), {first, batch.size()}, device_.stage(batch.size()),
                 staged_timings_.data(), stream.get());
  stream.wait();
}

ga::Statistics Population::replace(std::uint32_t children) {
  const NvtxRange profiled("mega: replace");
  const Replacement replacement{held_, children, std::min(spec_.size, held_ + children),
                                spec_.ga.duplicates == Duplicates::kKeep,
                                ga::due_date_factor(problem_)};
  device_.select();
  const Stream& stream = device_.stream();
  launch_rank(pool_, replacement, stream.get());
  launch_select(pool_, replacement, stream.get());
  // The first members come from the upper half of the pool, which leaves the lower half spare.
  if (held_ == 0) launch_number_spare(pool_, 0, stream.get());
  held_ = replacement.survivors;

  Totals totals{};
  stream.download(&totals, totals_.data(), 1);
  stream.wait();
  if (bred_ > 0) breeding_seconds_ += timer_->stop(breeding_ended_);
  const std::uint64_t mutations =
      totals.mutations - std::exchange(mutations_seen_, totals.mutations);
  return {totals.best,
          {totals.cost_high, totals.cost_low},
          std::exchange(bred_, 0) + mutations,
          held_,
          totals.distinct};
}

ga::Batch Population::read(ga::Group group, ga::Range range) {
  const NvtxRange profiled("mega: download individuals");
  ga::Batch batch(problem_.size(), range.count);
  std::vector<RowResult> results(range.count);
  device_.select();
  const Stream& stream = device_.stream();
  staged_results_.reserve(range.count);
  launch_gather(pool_, row_stride(batch.n), group == ga::Group::kMembers, range,
                device_.stage(range.count), staged_results_.data(), stream.get());
  device_.download_rows(batch.genes.data(), range.count);
  stream.download(results.data(), staged_results_.data(), range.count);
  stream.wait();
  for (std::uint32_t i = 0; i < range.count; ++i) {
    batch.costs[i] = results[i].cost;
    batch.starts[i] = results[i].start;
  }
  return batch;
}

}  // namespace mega::cuda
