#include "exact/general/plants/families.hpp"

#include <map>

#include "exact/general/plants/plant.hpp"

namespace mega::exact::general {
namespace {

bool are_equal(Setup one, Setup other) { return one.time == other.time && one.cost == other.cost; }

/// Whether a job of one can take the place of a job of the other, with the same set-ups.
bool are_alike(const GeneralProblem& problem, std::uint32_t machine,
               const std::vector<Sequence>& all, const Sequence& one, const Sequence& other) {
  const auto setup = [&](std::optional<JobIndex> before, JobIndex after) {
    return problem.setup(machine, before, after);
  };
  const JobIndex a = one[0];
  const JobIndex b = other[0];
  return are_equal(setup({}, a), setup({}, b)) && are_equal(setup(a, b), setup(b, a)) &&
         (one.size() == 1 || are_equal(setup(a, a), setup(a, b))) &&
         (other.size() == 1 || are_equal(setup(b, b), setup(a, b))) &&
         std::ranges::all_of(all, [&](const Sequence& third) {
           const JobIndex c = third[0];
           return c == a || c == b ||
                  (are_equal(setup(a, c), setup(b, c)) && are_equal(setup(c, a), setup(c, b)));
         });
}

}  // namespace

std::vector<Sequence> merged_families(const GeneralProblem& problem, std::uint32_t machine) {
  std::map<std::uint32_t, Sequence> by_number;
  for (JobIndex j = 0; j < problem.size(); ++j) {
    if (problem.allows(machine, j))
      by_number[problem.machine(machine).setups ? problem.jobs()[j].family : 0].push_back(j);
  }
  std::vector<Sequence> given;
  given.reserve(by_number.size());
  for (auto& [number, jobs] : by_number) given.push_back(std::move(jobs));

  std::vector<const Sequence*> firsts;  // Being alike is transitive, so one stands for all.
  std::vector<Sequence> merged;
  for (const Sequence& jobs : given) {
    std::size_t k = 0;
    while (k < firsts.size() && !are_alike(problem, machine, given, *firsts[k], jobs)) ++k;
    if (k == firsts.size()) {
      firsts.push_back(&jobs);
      merged.emplace_back();
    }
    merged[k].insert(merged[k].end(), jobs.begin(), jobs.end());
  }
  return merged;
}

std::vector<Setup> setups_between(const GeneralProblem& problem, std::uint32_t machine,
                                  const std::vector<Sequence>& families) {
  std::vector<Setup> setups;
  setups.reserve((families.size() + 1) * families.size());
  for (const Sequence& before : families) {
    for (const Sequence& after : families) {
      setups.push_back(before.front() == after.back()
                           ? kNoSetup
                           : problem.setup(machine, before.front(), after.back()));
    }
  }
  for (const Sequence& after : families) setups.push_back(problem.setup(machine, {}, after[0]));
  return setups;
}

}  // namespace mega::exact::general
