#include "exact/general/plants/plant.hpp"

#include <cmath>
#include <numeric>

#include "exact/general/plants/families.hpp"
#include "exact/general/relaxations/dominance.hpp"
#include "model/support.hpp"

namespace mega::exact::general {
namespace {

/// Operations and set-ups, of all kinds together.
constexpr std::size_t kMostEntries = 3'000'000;

std::vector<MachineKind> group_machines(const GeneralProblem& problem) {
  std::vector<MachineKind> kinds;
  for (std::uint32_t m = 0; m < problem.machines(); ++m) {
    const Machine& machine = problem.machine(m);
    auto kind = std::ranges::find_if(kinds, [&](const MachineKind& known) {
      const Machine& other = problem.machine(known.machines[0]);
      return other.available_from == machine.available_from && other.setups == machine.setups &&
             other.p == machine.p;
    });
    if (kind == kinds.end()) kind = kinds.emplace(kind);
    if (kind->machines.size() < problem.size()) kind->machines.push_back(m);
    kind->available_from = machine.available_from;
  }
  return kinds;
}

/// The times of the set-ups to a family, from the first `rows` families.
Interval times_to(const MachineKind& kind, std::uint32_t family, std::uint32_t rows) {
  Interval times;
  for (std::uint32_t before = 0; before < rows; ++before) {
    if (const Time time = kind.setup(before, family).time; time != kNoSetup.time)
      times.include(time);
  }
  return times;
}

/// Takes from the set-ups to each family what it needs after every job, and returns that. A first
/// job may need less, so the machine is made available earlier, with longer first set-ups.
std::vector<Time> take_least_setups(MachineKind& kind) {
  std::vector<Time> least(kind.families);
  Time earlier = 0;
  for (std::uint32_t family = 0; family < kind.families; ++family) {
    const Interval times = times_to(kind, family, kind.families);
    least[family] = times.empty() ? 0 : times.first;
    earlier = std::max(earlier, least[family] - kind.setup(kind.families, family).time);
  }
  kind.available_from -= earlier;
  for (std::size_t i = 0; i < kind.setups.size(); ++i) {
    const bool is_first = i / kind.families == kind.families;
    if (kind.setups[i].time != kNoSetup.time)
      kind.setups[i].time += (is_first ? earlier : 0) - least[i % kind.families];
  }
  return least;
}

void add_operations(const GeneralProblem& problem, const std::vector<std::uint32_t>& ranks,
                    MachineKind& kind) {
  const std::uint32_t machine = kind.machines[0];
  const std::vector<Sequence> families = merged_families(problem, machine);
  kind.families = static_cast<std::uint32_t>(families.size());
  kind.setups = setups_between(problem, machine, families);

  const Time available_from = kind.available_from;
  const std::vector<Time> least_setups = take_least_setups(kind);

  Time work = 0;
  Interval wanted;
  for (std::uint32_t family = 0; family < kind.families; ++family) {
    const Time least = least_setups[family];
    const Time longest = times_to(kind, family, kind.families + 1).last;
    for (const JobIndex j : families[family]) {
      const GeneralJob& job = problem.jobs()[j];
      const Time p = problem.duration(machine, j);
      const Interval ends{std::max({job.release, available_from, kind.available_from + least}) + p,
                          job.latest_end};
      if (ends.empty()) continue;
      const bool may_be_early = job.alpha > 0 && job.due_from > ends.first;
      kind.operations.push_back({j, family, ranks[j], least + p, ends,
                                 may_be_early ? job.due_from : 0, job.due,
                                 may_be_early ? job.alpha : 0, job.beta});
      work += longest + least + p;
      wanted.include(kind.operations.back().best_end());
    }
  }
  if (wanted.empty()) return;
  // A machine's first jobs would all gain by starting later, and its last ones by ending sooner.
  kind.available_from = std::max(kind.available_from, wanted.first - work);
  for (Operation& operation : kind.operations)
    operation.ends = operation.ends.within({kind.available_from + operation.p, wanted.last + work});
}

/// Also moves the dates that cost nothing to where they do not keep the unit small.
void start_at_zero(Plant& plant) {
  Time origin = kCostLimit;
  for (const MachineKind& kind : plant.kinds) origin = std::min(origin, kind.available_from);
  for (MachineKind& kind : plant.kinds) {
    kind.available_from -= origin;
    for (Operation& one : kind.operations) {
      one.ends = {one.ends.first - origin, one.ends.last - origin};
      if (one.alpha > 0) one.due_from -= origin;
      one.due = one.beta > 0 ? one.due - origin : one.due_from;
    }
  }
}

Plant in_largest_units(const Plant& plant) {
  Time step = 0;
  Rate rate_step = 0;
  Cost cost_step = 0;
  for (const MachineKind& kind : plant.kinds) {
    step = std::gcd(step, kind.available_from);
    for (const Setup& setup : kind.setups) {
      if (setup.time == kNoSetup.time) continue;
      step = std::gcd(step, setup.time);
      cost_step = std::gcd(cost_step, setup.cost);
    }
  }
  plant.for_each_operation([&](const Operation& one) {
    for (const Time time : {one.p, one.ends.first, one.ends.last, one.due_from, one.due})
      step = std::gcd(step, time);
    rate_step = std::gcd(rate_step, std::gcd(one.alpha, one.beta));
  });
  return on_grid(plant, std::max<Time>(step, 1),
                 std::max<Cost>(std::gcd(cost_step, step * rate_step), 1), Rounding::kNearest);
}

}  // namespace

Interval Operation::ends_cheaper_than(Cost limit) const {
  if (limit <= cost(best_end())) return {};
  return ends.within({alpha > 0 ? due_from - (limit - 1) / alpha : ends.first,
                      beta > 0 ? due + (limit - 1) / beta : ends.last});
}

Time MachineKind::horizon() const {
  Time last = available_from;
  for (const Operation& operation : operations) last = std::max(last, operation.ends.last);
  return last;
}

std::vector<double> Plant::least_costs() const {
  std::vector<Cost> costs = off_machine;
  for_each_operation([&](const Operation& one) {
    costs[one.job] = std::min(costs[one.job], one.cost(one.best_end()));
  });
  return {costs.begin(), costs.end()};
}

double mean_pitch(const Plant& plant) {
  // Good schedules choose fast machines and short set-ups.
  std::vector<double> pitches(plant.size(), HUGE_VAL);
  for (const MachineKind& kind : plant.kinds) {
    const Time horizon = kind.horizon();
    std::vector<Time> times;
    times.reserve(kind.setups.size());
    for (const Setup& setup : kind.setups) times.push_back(setup.time <= horizon ? setup.time : 0);
    const auto short_one = times.begin() + std::ssize(times) / 3;
    std::ranges::nth_element(times, short_one);
    for (const Operation& one : kind.operations)
      pitches[one.job] = std::min(pitches[one.job], static_cast<double>(one.p + *short_one));
  }
  std::erase(pitches, HUGE_VAL);
  if (pitches.empty()) return 1;
  return std::accumulate(pitches.begin(), pitches.end(), 0.0) / static_cast<double>(pitches.size());
}

std::optional<Plant> reduce_plant(const GeneralProblem& problem) {
  require_support("the bounds for plants", kPlants, problem.features());
  Plant plant{group_machines(problem), std::vector<Cost>(problem.size(), kCostLimit)};
  const std::vector<std::uint32_t> ranks = ranks_by_due_date(problem.jobs());
  std::size_t entries = 0;
  for (MachineKind& kind : plant.kinds) {
    add_operations(problem, ranks, kind);
    entries += kind.operations.size() + kind.setups.size();
    if (entries > kMostEntries) return std::nullopt;
  }
  std::erase_if(plant.kinds, [](const MachineKind& kind) { return kind.operations.empty(); });
  start_at_zero(plant);
  return in_largest_units(plant);
}

}  // namespace mega::exact::general
