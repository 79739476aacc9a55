#include "device_population.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "ga/fingerprint.hpp"
#include "launch.hpp"
#include "nvtx.hpp"

namespace mega::cuda {

Population::Population(std::shared_ptr<const Model> model, const ga::PopulationSpec& spec,
                       const Card& card, std::shared_ptr<BreedingTimer> timer)
    : model_(std::move(model)),
      n_(model_->row_length()),
      spec_(spec),
      card_(card),
      launch_breed_(model_->breeder(spec, card)),
      rows_(2 * std::size_t{spec.size} * row_stride(n_)),
      timings_(2 * std::size_t{spec.size}),
      members_(spec.size),
      children_(spec.size),
      merged_(2 * std::size_t{spec.size}),
      chunk_sums_(kMostChunks),
      spare_(spec.size),
      wheel_(spec.size),
      totals_(1),
      queue_(1),
      pool_{spec.size,      rows_.data(),       timings_.data(), members_.data(), children_.data(),
            merged_.data(), chunk_sums_.data(), spare_.data(),   wheel_.data(),   totals_.data(),
            nullptr},
      timer_(std::move(timer)) {
  stream_.zero(totals_);
  launch_number_spare(pool_, spec.size, stream_.get());
}

double Population::bytes_each(std::size_t n) {
  const std::size_t slot = row_stride(n) * sizeof(Gene) + sizeof(Timing);
  const std::size_t ranking =
      4 * sizeof(ga::Member) + sizeof(std::uint32_t) + sizeof(std::uint64_t);
  return static_cast<double>(2 * slot + ranking + 1);
}

std::uint32_t Population::slice() const { return model_->slice(card_); }

void Population::breed(std::uint32_t generation, ga::Range children) {
  const NvtxRange profiled("mega: breed");
  const DeviceScope on_card(card_.index);
  launch_breed_(pool_, spec_.draws(generation), children, stream_.get());
  bred_ += children.count;
  // Between slices the host looks for a reason to stop, which needs it to keep in step.
  if (children.end() < spec_.size) stream_.wait();
}

ga::Statistics Population::replace(std::uint32_t children) {
  const NvtxRange profiled("mega: replace");
  const DeviceScope on_card(card_.index);
  const Replacement replacement = replacement_of(children);
  launch_rank(pool_, replacement, stream_.get());
  launch_select(pool_, replacement, stream_.get());
  // The first members come from the upper half of the pool, which leaves the lower half spare.
  if (held_ == 0) launch_number_spare(pool_, 0, stream_.get());
  held_ = replacement.survivors;

  Totals totals{};
  stream_.download(&totals, totals_.data(), 1);
  stream_.wait();
  return statistics_of(totals, std::exchange(bred_, 0));
}

// About one slice of work between two looks at the clock and the signals.
std::uint32_t Population::most_queued() const {
  if (spec_.size > slice()) return 0;
  return std::clamp(slice() / spec_.size / spec_.local_islands, 1U, kMostQueuedGenerations);
}

void Population::queue(ga::Range generations, Cost stop_cost) {
  const NvtxRange profiled("mega: queue generations");
  const DeviceScope on_card(card_.index);
  if (!generation_) {
    generation_.emplace(stream_, [&] {
      PoolView pool = pool_;
      pool.queue = queue_.data();
      launch_breed_(pool, spec_.draws(generations.first), {0, spec_.size}, stream_.get());
      launch_rank(pool, replacement_of(spec_.size), stream_.get());
      launch_select(pool, replacement_of(spec_.size), stream_.get());
      launch_end_generation(pool, stream_.get());
    });
  }
  launch_start_queue(queue_.data(), generations.first, stop_cost, stream_.get());
  for (std::uint32_t i = 0; i < generations.count; ++i) generation_->launch(stream_);
}

std::vector<ga::Statistics> Population::collect() {
  const NvtxRange profiled("mega: collect generations");
  const DeviceScope on_card(card_.index);
  GenerationQueue queue{};
  stream_.download(&queue, queue_.data(), 1);
  stream_.wait();
  std::vector<ga::Statistics> statistics;
  statistics.reserve(queue.finished);
  for (std::uint32_t i = 0; i < queue.finished; ++i)
    statistics.push_back(statistics_of(queue.totals.at(i), spec_.size));
  return statistics;
}

Replacement Population::replacement_of(std::uint32_t children) const {
  return {held_, children, std::min(spec_.size, held_ + children),
          spec_.ga.duplicates == Duplicates::kKeep, model_->fitness_factor()};
}

ga::Statistics Population::statistics_of(const Totals& totals, std::uint64_t bred) {
  if (bred > 0) timer_->add(totals.breeding_began, totals.breeding_ended);
  const std::uint64_t mutations =
      totals.mutations - std::exchange(mutations_seen_, totals.mutations);
  return {
      totals.best, {totals.cost_high, totals.cost_low}, bred + mutations, held_, totals.distinct};
}

Gene* Population::stage(std::size_t count) {
  staged_rows_.reserve(count * row_stride(n_));
  return staged_rows_.data();
}

void Population::insert(std::uint32_t first, const ga::Batch& batch) {
  const NvtxRange profiled("mega: upload individuals");
  const DeviceScope on_card(card_.index);
  std::vector<ga::Member> children;
  std::vector<Timing> timings;
  for (std::uint32_t i = 0; i < batch.size(); ++i) {
    children.push_back({first + i, ga::fingerprint(batch.row(i)), batch.costs[i]});
    timings.push_back({batch.starts[i], model_->early_count(batch, i)});
  }
  const std::uint32_t stride = row_stride(batch.n);
  Gene* const rows = stage(batch.size());
  staged_timings_.reserve(batch.size());
  stream_.zero(staged_rows_);  // For the padding.
  stream_.copy_rows(rows, stride, batch.genes.data(), batch.n, batch.size(),
                    cudaMemcpyHostToDevice);
  stream_.upload(staged_timings_.data(), timings.data(), timings.size());
  stream_.upload(children_.data() + first, children.data(), children.size());
  launch_scatter(pool_, stride, {first, batch.size()}, rows, staged_timings_.data(), stream_.get());
  stream_.wait();
}

ga::Batch Population::read(ga::Group group, ga::Range range) {
  const NvtxRange profiled("mega: download individuals");
  const DeviceScope on_card(card_.index);
  ga::Batch batch(n_, range.count);
  std::vector<RowResult> results(range.count);
  const std::uint32_t stride = row_stride(batch.n);
  Gene* const rows = stage(range.count);
  staged_results_.reserve(range.count);
  launch_gather(pool_, stride, group == ga::Group::kMembers, range, rows, staged_results_.data(),
                stream_.get());
  stream_.copy_rows(batch.genes.data(), batch.n, rows, stride, range.count, cudaMemcpyDeviceToHost);
  stream_.download(results.data(), staged_results_.data(), range.count);
  stream_.wait();
  for (std::uint32_t i = 0; i < range.count; ++i) {
    batch.costs[i] = results[i].cost;
    batch.starts[i] = results[i].start;
  }
  return batch;
}

}  // namespace mega::cuda
