#include "mega/general_problem.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "mega/errors.hpp"
#include "model/int128.hpp"

namespace mega {
namespace {

std::size_t checked_machine_count(std::size_t count) {
  if (count >= 1 && count <= kMaxMachines) return count;
  throw InputError(fmt::format("machines must be from 1 to {}, not {}", kMaxMachines, count));
}

const char* job_fault(const GeneralJob& job) {
  if (job.p <= 0) return "p must be above 0";
  if (job.alpha < 0) return "alpha is negative";
  if (job.beta < 0) return "beta is negative";
  if (job.due < 0) return "due is negative";
  if (job.due_from < 0) return "due_from is negative";
  if (job.due_from > job.due) return "due_from is after due";
  if (job.release < 0) return "release is negative";
  return job.latest_end < 0 ? "latest_end is negative" : nullptr;
}

/// Returns whether it has any entry above 0.
bool check_table(const SetupTable& table, std::size_t number, std::uint32_t families) {
  const auto fail = [&](const std::string& cause) {
    throw InputError(fmt::format("table {} of the set-ups: {}", number + 1, cause));
  };
  if (table.families < 1 || table.families > kMaxFamilies)
    fail(fmt::format("families must be from 1 to {}, not {}", kMaxFamilies, table.families));
  if (table.families != families)
    fail(fmt::format("it has {} families, and the first has {}", table.families, families));
  bool any = false;
  const auto check = [&](const char* name, const std::vector<Time>& entries, std::size_t size) {
    if (entries.size() != size)
      fail(fmt::format("{} needs {} entries, not {}", name, size, entries.size()));
    const auto [least, most] = std::ranges::minmax(entries);
    if (least < 0) fail(fmt::format("{} has the negative entry {}", name, least));
    any |= most > 0;
  };
  check("time", table.time, std::size_t{families} * families);
  if (!table.cost.empty()) check("cost", table.cost, table.time.size());
  if (!table.first.empty()) check("first", table.first, families);
  return any;
}

/// Leaves a machine its `setups` only if that table has an entry above 0.
void check_machines(std::vector<Machine>& machines, const std::vector<SetupTable>& tables,
                    std::size_t n) {
  std::vector<bool> matters;
  matters.reserve(tables.size());
  for (const SetupTable& table : tables)
    matters.push_back(check_table(table, matters.size(), tables.front().families));
  for (std::size_t m = 0; m < machines.size(); ++m) {
    Machine& machine = machines[m];
    const auto fail = [&](const std::string& cause) {
      throw InputError(fmt::format("machine {}: {}", m + 1, cause));
    };
    if (!machine.p.empty() && machine.p.size() != n)
      fail(fmt::format("p has {} durations for {} jobs", machine.p.size(), n));
    if (machine.available_from < 0) fail("available_from is negative");
    if (!machine.setups) continue;
    if (*machine.setups >= std::max<std::size_t>(tables.size(), 1))
      fail(fmt::format("there is no table {} of set-ups, counting from 0", *machine.setups));
    if (tables.empty() || !matters[*machine.setups]) machine.setups.reset();
  }
}

/// Sets each job's p to its shortest duration, and returns the sum of the longest.
Int128 settle_durations(std::vector<GeneralJob>& jobs, std::vector<Machine>& machines,
                        Features& features) {
  std::vector<const Machine*> with_own;
  for (const Machine& machine : machines) {
    if (!machine.p.empty()) with_own.push_back(&machine);
  }
  std::vector<Time> given;  // For the machines that take the jobs' own, should those change.
  Int128 work = 0;
  for (std::size_t j = 0; j < jobs.size(); ++j) {
    const bool has_default = with_own.size() < machines.size();
    Time shortest = has_default ? jobs[j].p : kNoLatestEnd;
    Time longest = has_default ? jobs[j].p : kBarred;
    for (const Machine* const machine : with_own) {
      const Time p = machine->p[j];
      features.add(Feature::kBarredMachines, p == kBarred);
      if (p == kBarred) continue;
      shortest = std::min(shortest, p);
      longest = std::max(longest, p);
    }
    if (!has_default && longest == kBarred && shortest == kNoLatestEnd)
      throw InputError(fmt::format("job {}: every machine is barred to it", j + 1));
    features.add(Feature::kDurationsByMachine, shortest != longest);
    if (has_default && !with_own.empty()) given.push_back(jobs[j].p);
    jobs[j].p = shortest;
    work += longest;
  }
  const bool differ =
      features.has(Feature::kDurationsByMachine) || features.has(Feature::kBarredMachines);
  for (Machine& machine : machines) {
    if (!differ) machine.p = {};
    if (differ && machine.p.empty()) machine.p = given;
  }
  return work;
}

/// For each family, the longest and the dearest set-up that leads to it.
std::vector<Setup> largest_setups(const std::vector<SetupTable>& tables) {
  std::vector<Setup> largest(tables.empty() ? 0 : tables.front().families);
  for (const SetupTable& table : tables) {
    for (std::size_t entry = 0; entry < table.time.size(); ++entry) {
      Setup& to = largest[entry % table.families];
      to.time = std::max(to.time, table.time[entry]);
      if (entry < table.cost.size()) to.cost = std::max(to.cost, table.cost[entry]);
      if (entry < table.first.size()) to.time = std::max(to.time, table.first[entry]);
    }
  }
  return largest;
}

unsigned bits_of(Int128 value) { return std::bit_width(static_cast<std::uint64_t>(value)); }

std::vector<GeneralJob> general_jobs(const Problem& problem) {
  std::vector<GeneralJob> jobs;
  for (const Job& job : problem.jobs())
    jobs.push_back({job.p, job.alpha, job.beta, problem.due_date()});
  return jobs;
}

}  // namespace

GeneralProblem::GeneralProblem(std::vector<GeneralJob> jobs, std::uint32_t machines)
    : GeneralProblem(std::move(jobs), std::vector<Machine>(checked_machine_count(machines))) {}

GeneralProblem::GeneralProblem(const Problem& problem) : GeneralProblem(general_jobs(problem)) {}

GeneralProblem::GeneralProblem(std::vector<GeneralJob> jobs, std::vector<Machine> machines,
                               std::vector<SetupTable> setups)
    : jobs_(std::move(jobs)), machines_(std::move(machines)), setups_(std::move(setups)) {
  if (jobs_.empty()) throw InputError("there are no jobs");
  if (jobs_.size() > kMaxJobs) {
    throw InputError(fmt::format("{} jobs are more than the limit of {}", jobs_.size(), kMaxJobs));
  }
  features_.add(Feature::kSeveralMachines, checked_machine_count(machines_.size()) > 1);
  check_machines(machines_, setups_, size());
  Int128 work = settle_durations(jobs_, machines_, features_);
  Time latest = 0;
  for (const Machine& machine : machines_) {
    latest = std::max(latest, machine.available_from);
    features_.add(Feature::kAvailability, machine.available_from > 0);
    features_.add(Feature::kSetups, machine.setups.has_value());
  }

  const std::vector<Setup> largest = largest_setups(setups_);
  Int128 rates = 0;
  Int128 setup_costs = 0;
  for (std::size_t j = 0; j < size(); ++j) {
    const GeneralJob& job = jobs_[j];
    if (const char* fault = job_fault(job))
      throw InputError(fmt::format("job {}: {}", j + 1, fault));
    if (!setups_.empty() && job.family >= largest.size()) {
      throw InputError(fmt::format("job {}: there is no family {} among {} numbered from 0", j + 1,
                                   job.family, largest.size()));
    }
    const Time common = jobs_.front().due;
    features_.add(Feature::kOwnDates,
                  job.due != common || job.due_from != common || job.release > 0);
    features_.add(Feature::kLatestEnds, job.latest_end != kNoLatestEnd);
    latest = std::max({latest, job.due, job.release});
    rates += std::max(job.alpha, job.beta);
    if (setups_.empty()) continue;
    work += largest[job.family].time;
    setup_costs += largest[job.family].cost;
  }

  const bool has_limits =
      features_.has(Feature::kLatestEnds) || features_.has(Feature::kBarredMachines);
  const Cost limit = has_limits ? Scoring::kLeastWithMiss : kCostLimit;
  const Int128 horizon = latest + work;
  const Int128 most_miss = has_limits ? 2 * horizon * std::ssize(jobs_) : 0;
  if (horizon >= limit || rates >= limit || horizon * rates + setup_costs >= limit ||
      most_miss >= limit) {
    throw InputError(fmt::format(
        "the numbers are too large: the worst-case cost, the sum of max(alpha, beta) times the "
        "latest date plus the total processing time, must stay below {}; use coarser units or "
        "fewer decimals",
        has_limits ? "2^61 (2.3e18) with hard limits" : "2^62 (4.6e18)"));
  }
  horizon_ = static_cast<Time>(horizon);
  if (!has_limits) return;
  const unsigned cost_bits = bits_of(limit - 1) - bits_of(most_miss);
  scoring_ = {limit, horizon_, cost_bits,
              std::max(bits_of(horizon * rates + setup_costs), cost_bits) - cost_bits};
}

Setup GeneralProblem::setup(std::uint32_t machine, std::optional<JobIndex> previous,
                            JobIndex job) const {
  if (!machines_[machine].setups) return {};
  const SetupTable& table = setups_[*machines_[machine].setups];
  const std::uint32_t family = jobs_[job].family;
  if (!previous) return {table.first.empty() ? 0 : table.first[family], 0};
  const std::size_t entry = std::size_t{jobs_[*previous].family} * table.families + family;
  return {table.time[entry], table.cost.empty() ? 0 : table.cost[entry]};
}

}  // namespace mega
