#include "ga/islands.hpp"

#include <algorithm>
#include <atomic>
#include <limits>
#include <numeric>
#include <utility>

#include "ga/digest.hpp"
#include "system/limits.hpp"

namespace mega::ga {
namespace {

constexpr Statistics kNobody{kCostLimit, {}, 0, 0, 0};

Statistics combined(const Statistics& a, const Statistics& b) {
  return {std::min(a.best, b.best), a.sum + b.sum, a.evaluations + b.evaluations, a.size + b.size,
          a.distinct + b.distinct};
}

}  // namespace

std::uint32_t island_size(std::uint32_t population, std::uint32_t islands, std::uint32_t island) {
  return population / islands + (island < population % islands ? 1 : 0);
}

std::uint32_t local_islands(std::uint32_t islands, const Communicator& processes) {
  return island_size(islands, processes.size(), processes.rank());
}

Islands::Islands(std::size_t n, const PopulationSpec& whole, const Factory& make,
                 Communicator& processes, ForEach for_each)
    : n_(n), processes_(processes), for_each_(std::move(for_each)), islands_(whole.ga.islands) {
  std::uint32_t most_queued = std::numeric_limits<std::uint32_t>::max();
  PopulationSpec spec = whole;
  spec.local_islands = local_islands(whole.ga.islands, processes);
  for (; spec.island < whole.ga.islands; ++spec.island) {
    Island& island = islands_[spec.island];
    island.size = spec.size = island_size(whole.size, whole.ga.islands, spec.island);
    if (spec.island % processes.size() != processes.rank()) continue;
    island.population = make(spec);
    most_queued = std::min(most_queued, island.population->most_queued());
    own_.push_back(&island);
  }
  const std::vector<std::uint32_t> everyone = processes.gather(most_queued);
  most_queued_ = *std::min_element(everyone.begin(), everyone.end());
}

std::optional<StopReason> Islands::breed(std::uint32_t generation, const Stopper& stopper) {
  const double began = stopper.seconds();
  // A process without an island breeds nothing, but may be the one that got the signal.
  std::atomic<bool> cut = own_.empty() && generation > 0;
  for_each_(own_.size(), [&](std::size_t index) {
    Island& island = *own_[index];
    while (island.children < island.size) {
      const bool makes_the_first_answer = generation == 0 && index == 0 && island.children == 0;
      if (!makes_the_first_answer && stopper.cut_short()) {
        cut = true;
        return;
      }
      const Range slice{island.children,
                        std::min(island.population->slice(), island.size - island.children)};
      try {
        island.population->breed(generation, slice);
      } catch (const Stopped&) {
        cut = true;
        return;
      }
      island.children = slice.end();
    }
  });
  host_seconds_ += stopper.seconds() - began;
  return agree_to_stop(cut ? stopper.cut_short() : std::nullopt);
}

std::optional<StopReason> Islands::agree_to_stop(std::optional<StopReason> own) {
  for (const std::optional<StopReason>& given : processes_.gather(own)) {
    if (given) return given;
  }
  return std::nullopt;
}

std::vector<Statistics> Islands::advance(Range generations, Cost stop_cost) {
  for (Island* island : own_) island->population->queue(generations, stop_cost);
  std::vector<Statistics> all(generations.count, kNobody);
  for (Island* island : own_) {
    const std::vector<Statistics> ran = island->population->collect();
    all.resize(ran.size());
    std::transform(ran.begin(), ran.end(), all.begin(), all.begin(), combined);
  }
  for (Statistics& generation : all) generation = over_processes(generation);
  return all;
}

void Islands::insert(std::uint32_t island, const Batch& batch) {
  Island& home = islands_[island];
  if (!home.population) return;
  home.population->insert(home.children, batch);
  home.children += batch.size();
}

Statistics Islands::replace() {
  std::vector<Statistics> parts(own_.size(), kNobody);
  for_each_(own_.size(), [&](std::size_t index) {
    Island& island = *own_[index];
    if (island.children == 0) return;
    parts[index] = island.population->replace(std::exchange(island.children, 0));
    island.has_members = true;
  });
  return over_processes(std::accumulate(parts.begin(), parts.end(), kNobody, combined));
}

Statistics Islands::over_processes(const Statistics& own) {
  const std::vector<Statistics> parts = processes_.gather(own);
  return std::accumulate(parts.begin(), parts.end(), kNobody, combined);
}

void Islands::migrate() {
  const auto count = static_cast<std::uint32_t>(islands_.size());
  for (std::uint32_t island = 0; island < count; ++island) {
    insert((island + 1) % count, share(island, {0, 1}));
  }
}

double Islands::breeding_seconds() const {
  return own_.empty() ? 0 : own_.front()->population->device_seconds().value_or(host_seconds_);
}

Schedule Islands::best() {
  struct IslandBest {
    Cost cost;
    std::uint32_t island;
    auto operator<=>(const IslandBest&) const = default;
  };
  IslandBest own{kCostLimit, 0};
  for (std::uint32_t island = 0; island < islands_.size(); ++island) {
    if (!islands_[island].has_members) continue;
    const Batch first = islands_[island].population->read(Group::kMembers, {0, 1});
    own = std::min(own, IslandBest{first.costs[0], island});
  }
  const std::vector<IslandBest> bests = processes_.gather(own);
  const Batch winner = share(std::min_element(bests.begin(), bests.end())->island, {0, 1});
  return {{winner.genes.begin(), winner.genes.end()}, winner.starts[0], winner.costs[0]};
}

std::uint64_t Islands::digest() {
  std::vector<std::uint64_t> parts(islands_.size());
  for (std::size_t i = 0; i < islands_.size(); ++i) {
    if (!islands_[i].population) continue;
    Digest part;
    for (const Range range : transfer_ranges(n_, islands_[i].size)) {
      const Batch batch = islands_[i].population->read(Group::kMembers, range);
      part.add(batch.genes);
      part.add(batch.starts);
      part.add(batch.costs);
    }
    parts[i] = part.value();
  }
  for (unsigned i = 0; i < parts.size(); ++i) {
    processes_.broadcast(std::span(&parts[i], 1), i % processes_.size());
  }
  Digest whole;
  whole.add(parts);
  return whole.value();
}

void Islands::for_each_batch(const std::function<void(const Batch&)>& visit) {
  for (std::uint32_t island = 0; island < islands_.size(); ++island) {
    for (const Range range : transfer_ranges(n_, islands_[island].size))
      visit(share(island, range));
  }
}

bool Islands::agree(bool answer) {
  processes_.broadcast(std::span(&answer, 1), 0);
  return answer;
}

Batch Islands::share(std::uint32_t island, Range range) {
  Population* const held = islands_[island].population.get();
  Batch batch = held != nullptr ? held->read(Group::kMembers, range) : Batch(n_, range.count);
  const unsigned owner = island % processes_.size();
  processes_.broadcast(std::span(batch.genes), owner);
  processes_.broadcast(std::span(batch.starts), owner);
  processes_.broadcast(std::span(batch.costs), owner);
  return batch;
}

}  // namespace mega::ga
