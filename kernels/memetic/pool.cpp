#include "memetic/pool.hpp"

#include <algorithm>
#include <utility>

#include "mega/errors.hpp"
#include "model/permutation.hpp"
#include "nvtx.hpp"

namespace mega::cuda {

using memetic::Slot;
using memetic::Summary;

DevicePool::DevicePool(std::shared_ptr<const MemeticProblem> problem, int device, std::size_t slots,
                       std::uint32_t blocks, Limits limits)
    : problem_(std::move(problem)),
      context_(problem_->context),
      device_(device),
      blocks_(blocks),
      limits_(std::move(limits)),
      schedules_(slots * schedule_length()),
      ends_(slots * context_.n),
      costs_(slots * context_.n),
      machines_(slots * context_.n),
      predecessors_(slots * context_.n),
      scores_(slots),
      tasks_(blocks),
      summaries_(blocks),
      progress_(blocks),
      unfinished_(1),
      scratch_(blocks * context_.layout.bytes) {
  context_.individuals = {schedules_.data(), ends_.data(),         costs_.data(),
                          machines_.data(),  predecessors_.data(), scores_.data()};
  context_.tasks = tasks_.data();
  context_.summaries = summaries_.data();
  context_.progress = progress_.data();
  context_.unfinished = unfinished_.data();
  context_.scratch = scratch_.data();
}

std::size_t DevicePool::bytes_for_slot(const MemeticContext& context) {
  return (2 * std::size_t{context.n} + context.schedule_length()) * sizeof(Gene) +
         (2 * std::size_t{context.n} + 1) * sizeof(Cost) + sizeof(Slot) + kDemePlaces;
}

std::vector<Summary> DevicePool::put(std::span<const Slot> slots,
                                     std::span<const Sequences> schedules) {
  const NvtxRange profiled("mega: upload individuals");
  const DeviceScope on_card(device_);
  std::vector<Summary> summaries(slots.size());
  for (std::size_t first = 0; first < slots.size(); first += blocks_) {
    std::vector<Task> tasks(std::min<std::size_t>(blocks_, slots.size() - first));
    std::vector<Gene> numbers(tasks.size() * schedule_length());
    for (std::size_t i = 0; i < tasks.size(); ++i) {
      Gene* const jobs = &numbers[i * schedule_length()];
      Gene* end = jobs + context_.n;
      for (const Sequence& sequence : schedules[first + i]) {
        std::ranges::copy(sequence, jobs + *end);
        end[1] = static_cast<Gene>(*end + sequence.size());
        ++end;
      }
      tasks[i].slot = slots[first + i];
      stream_.upload(schedules_.data() + tasks[i].slot * schedule_length(), jobs,
                     schedule_length());
    }
    send(tasks);
    summarise(std::span(summaries).subspan(first, tasks.size()));
  }
  return summaries;
}

std::vector<Sequences> DevicePool::get(std::span<const Slot> slots) {
  const NvtxRange profiled("mega: download individuals");
  const DeviceScope on_card(device_);
  std::vector<Gene> numbers(slots.size() * schedule_length());
  for (std::size_t i = 0; i < slots.size(); ++i)
    stream_.download(&numbers[i * schedule_length()],
                     schedules_.data() + slots[i] * schedule_length(), schedule_length());
  stream_.wait();

  std::vector<Sequences> schedules(slots.size());
  for (std::size_t i = 0; i < slots.size(); ++i) {
    const Gene* const first = &numbers[i * schedule_length()];
    const Sequence jobs(first, first + context_.n);
    const std::span<const Gene> firsts(first + context_.n, context_.machines + 1);
    // The host goes on to index its tables by these numbers.
    if (permutation_fault(jobs, jobs.size()) || firsts.front() != 0 ||
        firsts.back() != jobs.size() || !std::ranges::is_sorted(firsts))
      throw ValidationError("the GPU returned a schedule that does not have each job once");
    for (unsigned machine = 0; machine < context_.machines; ++machine)
      schedules[i].emplace_back(jobs.begin() + firsts[machine], jobs.begin() + firsts[machine + 1]);
  }
  return schedules;
}

std::vector<Summary> DevicePool::breed(std::span<const Slot> slots,
                                       std::span<const search::Recipe> recipes) {
  if (slots.empty()) return {};
  const NvtxRange profiled("mega: breed");
  const DeviceScope on_card(device_);
  const auto count = static_cast<unsigned>(slots.size());
  std::vector<Task> tasks(count);
  for (unsigned i = 0; i < count; ++i) tasks[i] = {slots[i], recipes[i]};
  send(tasks);
  launch_cross(context_, count, stream_.get());
  if (std::ranges::any_of(recipes, &search::Recipe::mending_moves)) anneal(count, true);
  anneal(count, false);
  std::vector<Summary> summaries(count);
  summarise(summaries);
  return summaries;
}

// It waits, so that no copy from the host is left over if a launch then throws.
void DevicePool::send(std::span<const Task> tasks) {
  stream_.upload(tasks_.data(), tasks.data(), tasks.size());
  stream_.wait();
}

void DevicePool::anneal(unsigned tasks, bool mends) {
  launch_time(context_, tasks, stream_.get());
  launch_begin(context_, tasks, mends, stream_.get());
  for (unsigned unfinished = 1; unfinished != 0;) {
    stream_.zero(unfinished_);
    problem_->launch_anneal(context_, tasks, stream_.get());
    stream_.download(&unfinished, unfinished_.data(), 1);
    stream_.wait();
    if (unfinished != 0) limits_.check();
  }
}

void DevicePool::summarise(std::span<Summary> summaries) {
  launch_time(context_, static_cast<unsigned>(summaries.size()), stream_.get());
  stream_.download(summaries.data(), summaries_.data(), summaries.size());
  stream_.wait();
}

search::Distance DevicePool::distances(std::span<const Slot> candidates) {
  const NvtxRange profiled("mega: compare schedules");
  const DeviceScope on_card(device_);
  const search::Demes demes(static_cast<unsigned>(candidates.size() / 2));
  std::vector<std::uint8_t> table(candidates.size() * kDemePlaces);
  candidates_.reserve(candidates.size());
  distances_.reserve(table.size());
  stream_.upload(candidates_.data(), candidates.data(), candidates.size());
  launch_distances(context_, candidates_.data(), demes, distances_.data(), stream_.get());
  stream_.download(table.data(), distances_.data(), table.size());
  stream_.wait();
  return [demes, table = std::move(table)](unsigned one, unsigned other) {
    return table[std::size_t{one} * kDemePlaces + demes.place_of(other)];
  };
}

}  // namespace mega::cuda
