#include "ga/islands.hpp"

#include <algorithm>
#include <utility>

#include "ga/digest.hpp"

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

Islands::Islands(std::size_t n, const PopulationSpec& whole, const Factory& make,
                 Communicator& processes)
    : n_(n), processes_(processes) {
  for (PopulationSpec spec = whole; spec.island < whole.ga.islands; ++spec.island) {
    spec.size = island_size(whole.size, whole.ga.islands, spec.island);
    const bool own = spec.island % processes.size() == processes.rank();
    islands_.push_back({spec.size, own ? make(spec) : nullptr});
  }
}

std::optional<StopReason> Islands::breed(std::uint32_t generation, const Stopper& stopper) {
  std::optional<StopReason> reason;
  bool may_stop = generation > 0;
  for (Island& island : islands_) {
    while (island.population && island.children < island.size && !reason) {
      if (std::exchange(may_stop, true)) reason = stopper.cut_short();
      if (reason) break;
      const Range slice{island.children,
                        std::min(island.population->slice(), island.size - island.children)};
      const double began = stopper.seconds();
      island.population->breed(generation, slice);
      island.host_seconds += stopper.seconds() - began;
      island.children = slice.end();
    }
  }
  // A process without an island breeds nothing, but may be the one that got the signal.
  if (processes_.rank() >= islands_.size() && generation > 0) reason = stopper.cut_short();
  for (const std::optional<StopReason>& given : processes_.gather(reason)) {
    if (given) return given;
  }
  return std::nullopt;
}

void Islands::insert(std::uint32_t island, const Batch& batch) {
  Island& home = islands_[island];
  if (!home.population) return;
  home.population->insert(home.children, batch);
  home.children += batch.size();
}

Statistics Islands::replace() {
  Statistics own = kNobody;
  for (Island& island : islands_) {
    if (island.children == 0) continue;
    own = combined(own, island.population->replace(std::exchange(island.children, 0)));
    island.has_members = true;
  }
  Statistics all = kNobody;
  for (const Statistics& part : processes_.gather(own)) all = combined(all, part);
  return all;
}

void Islands::migrate() {
  const auto count = static_cast<std::uint32_t>(islands_.size());
  for (std::uint32_t island = 0; island < count; ++island) {
    insert((island + 1) % count, share(island, {0, 1}));
  }
}

double Islands::breeding_seconds() const {
  double seconds = 0;
  for (const Island& island : islands_) {
    if (!island.population) continue;
    seconds += island.population->device_seconds().value_or(island.host_seconds);
  }
  return seconds;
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
