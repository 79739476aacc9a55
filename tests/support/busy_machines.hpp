#pragma once

// Problems like a plant's week, as tools/tuning_instances.py makes them.

#include "mega/general_problem.hpp"
#include "support/families.hpp"

namespace mega::testing {

enum class Dates { kByTheMinute, kByTheDay };

/// Identical machines that are 97% full: 4 for up to 500 jobs, and else 8.
inline GeneralProblem busy_machines(std::size_t n, Dates dates) {
  constexpr Time kDay = 480;
  const std::uint32_t machines = n <= 500 ? 4 : 8;
  Random random(n);
  std::vector<GeneralJob> jobs(n);
  Time work = 0;
  for (GeneralJob& job : jobs) work += job.p = random(15, 240);
  for (GeneralJob& job : jobs) {
    const Time due = random(job.p, std::max(work * 100 / 97 / machines, job.p));
    job = {job.p, random(1, 5), random(3, 20),
           dates == Dates::kByTheDay ? (due + kDay - 1) / kDay * kDay : due};
  }
  return GeneralProblem(std::move(jobs), machines);
}

/// Such jobs in 12 families with set-ups, on machines of three speeds, some barred to each family.
inline GeneralProblem busy_plant(std::size_t n) {
  constexpr std::uint32_t kFamilies = 12;
  const GeneralProblem plain = busy_machines(n, Dates::kByTheDay);
  Random random(n + 1);
  std::vector<GeneralJob> jobs = plain.jobs();
  for (GeneralJob& job : jobs) job.family = static_cast<std::uint32_t>(random(0, kFamilies - 1));
  SetupTable table{kFamilies, {}};
  for (std::uint32_t entry = 0; entry < kFamilies * kFamilies; ++entry)
    table.time.push_back(entry % (kFamilies + 1) == 0 ? 0 : random(10, 90));
  std::vector<Machine> machines(plain.machines());
  for (std::uint32_t m = 0; m < machines.size(); ++m) {
    for (const GeneralJob& job : jobs) {
      const bool is_barred = (job.family + m) % 4 == 0;
      machines[m].p.push_back(is_barred ? kBarred : job.p * (7 + 2 * Time{m % 3}) / 10);
    }
  }
  return {std::move(jobs), std::move(machines), {std::move(table)}};
}

}  // namespace mega::testing
