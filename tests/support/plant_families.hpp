#pragma once

#include <utility>

#include "mega/general_problem.hpp"
#include "support/families.hpp"

namespace mega::testing {

/// A seeded mix of every feature, with ties, zeros, set-ups that break the triangle inequality, and
/// latest ends that often cannot be met. Times are below `most` for each job.
inline GeneralProblem mixed_plant(std::uint64_t seed, std::size_t n, std::uint32_t machine_count,
                                  Time most = 8) {
  Random random(seed);
  const auto one_in = [&](int count) { return random(1, count) == 1; };
  const auto often_zero = [&](Time highest) { return one_in(3) ? 0 : random(0, highest); };
  const Time span = static_cast<Time>(n) * most * random(2, 8) / 8 / machine_count + 1;
  const bool tardiness = one_in(4);
  const bool releases = one_in(2);
  const int limited = one_in(2) ? 0 : static_cast<int>(random(1, 4));
  const auto families = static_cast<std::uint32_t>(one_in(3) ? n : random(1, 4));

  std::vector<GeneralJob> jobs(n);
  for (std::size_t j = 0; j < n; ++j) {
    GeneralJob& job = jobs[j];
    job = {random(1, most), tardiness ? 0 : often_zero(6), often_zero(9), random(0, span)};
    if (one_in(4)) job.due_from = random(0, job.due);
    if (releases) job.release = often_zero(span);
    if (limited > 0 && one_in(limited))
      job.latest_end = job.release + random(most, most + 2 * span);
    job.family = static_cast<std::uint32_t>(families == n ? j : random(0, families - 1));
    if (j > 0 && one_in(10)) job = jobs[j - 1];
  }

  std::vector<SetupTable> tables(one_in(4) ? 0 : random(1, 2), {families, {}});
  for (SetupTable& table : tables) {
    const bool has_costs = one_in(2);
    for (std::size_t entry = 0; entry < std::size_t{families} * families; ++entry) {
      table.time.push_back(often_zero(one_in(5) ? 3 * most : most / 2));
      if (has_costs) table.cost.push_back(often_zero(20));
    }
    table.first.resize(one_in(2) ? 0 : families);
    for (Time& first : table.first) first = often_zero(most);
  }

  std::vector<Machine> machines(machine_count);
  const bool differ = one_in(2);
  const bool barred = one_in(3);
  const bool wait = one_in(3);
  for (std::uint32_t m = 0; m < machine_count; ++m) {
    Machine& machine = machines[m];
    for (std::size_t j = 0; j < n && (differ || barred); ++j) {
      const bool is_barred = barred && j % machine_count != m && one_in(2);
      machine.p.push_back(is_barred ? kBarred : differ ? random(1, most) : jobs[j].p);
    }
    if (wait) machine.available_from = often_zero(most);
    if (tables.size() > 1)
      machine.setups = one_in(4) ? std::nullopt : std::optional<std::uint32_t>(m % 2);
  }
  return {std::move(jobs), std::move(machines), std::move(tables)};
}

/// Small enough for brute force.
inline GeneralProblem small_plant(std::uint64_t seed) {
  return mixed_plant(seed, 1 + seed % 7, 1 + static_cast<std::uint32_t>(seed / 7 % 3));
}

}  // namespace mega::testing
