#pragma once

// The crossovers of ga::Operators, for a team. Each finds `keep` in the row, leaves it there unless
// the event happens, and ends in a barrier.

#include "general/team_row.cuh"

namespace mega::cuda {

/// Puts the jobs of from[first, end) that are `wanted` at place(out), place(out + 1) and so on.
template <class Steps, class Wanted, class Place>
__device__ void append_jobs(const TeamRow<Steps>& row, const Gene* from, unsigned first,
                            unsigned end, unsigned& out, Wanted wanted, Place place) {
  const Gene* at = from + first + row.team.member;
#pragma unroll 1
  for (unsigned i = first + row.team.member; SubwarpTeam::any(i < end);
       i += row.kTeam, at += row.kTeam) {
    const unsigned job = i < end ? *at : 0;
    const bool is_wanted = wanted(job) && i < end;
    const Prefix<unsigned> count = row.team.count(is_wanted);
    if (is_wanted) row.genes[place(out + count.before)] = static_cast<Gene>(job);
    out += count.total;
  }
}

template <class Steps>
__device__ void order_crossover(const TeamRow<Steps>& row, const Gene* donor,
                                const ga::Event& event) {
  const unsigned n = event.happens ? row.context.n : 0;
  const unsigned one = below(event.first_word, n);
  const unsigned other = below(event.last_word, n);
  const unsigned first = min(one, other);
  const unsigned kept = max(one, other) + 1 - first;
  row.team.for_each(0, n, [&](unsigned i) { row.marks[row.genes[i]] = i - first < kept ? 0 : 1; });
  SubwarpTeam::sync();
  unsigned out = 0;
  append_jobs(
      row, donor, 0, n, out, [&](unsigned job) { return row.marks[job] != 0; },
      [&](unsigned i) { return i < first ? i : i + kept; });
  SubwarpTeam::sync();
}

/// It needs the row's ends.
template <class Steps>
__device__ void time_crossover(const TeamRow<Steps>& row, const Gene* keep, const Gene* donor,
                               const ga::Event& event) {
  using Operators = ga::Operators<Steps>;
  const Operators operators = row.operators();
  const unsigned length = row.context.length;
  const unsigned machines = row.machines();
  const bool keeps_heads = event.first_word % 2 == 1;
  const auto cut = operators.cut_time(row.genes.data(), event);

  row.for_each_with_machine(donor, length, [&](unsigned i, unsigned number, unsigned machine) {
    if (row.is_job(number)) {
      row.marks[number] = static_cast<Gene>(2 * machine);
    } else {
      operators.of_machine(machine + 1, Operators::kDonorsFirst) = static_cast<Gene>(i + 1);
    }
  });
  SubwarpTeam::sync();
  row.for_each_with_machine(
      row.genes.data(), length, [&](unsigned i, unsigned number, unsigned machine) {
        if (!row.is_job(number)) {
          operators.of_machine(machine + 1, Operators::kOwnFirst) = static_cast<Gene>(i + 1);
        } else if ((row.ends[i] <= cut) == keeps_heads) {
          ++row.marks[number];
        }
      });
  SubwarpTeam::sync();
  row.team.for_each(0, machines, [&](unsigned machine) {
    operators.wish_for_partner(row.genes.data(), machine, cut, keeps_heads);
  });
  SubwarpTeam::sync();
  if (row.team.member == 0) operators.settle_partners(event);
  SubwarpTeam::sync();

  unsigned out = 0;
#pragma unroll 1
  for (unsigned part = 0; part < 2 * machines; ++part) {
    const bool is_kept = (part % 2 == 0) == keeps_heads;
    const unsigned machine =
        is_kept ? part / 2 : operators.of_machine(part / 2, Operators::kPartner);
    const auto [first, end] =
        operators.positions_of(machine, is_kept ? Operators::kOwnFirst : Operators::kDonorsFirst);
    if (part > 0 && part % 2 == 0) {
      if (event.happens && row.team.member == 0)
        row.genes[out] = static_cast<Gene>(row.context.n + part / 2 - 1);
      ++out;
    }
    append_jobs(
        row, is_kept ? keep : donor, first, event.happens ? end : 0, out,
        [&](unsigned job) { return (row.marks[job] % 2 == 1) == is_kept; },
        [](unsigned i) { return i; });
  }
  SubwarpTeam::sync();
}

}  // namespace mega::cuda
