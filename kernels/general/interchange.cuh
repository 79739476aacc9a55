#pragma once

// Adjacent pairwise interchange moves each job forward in turn, for as long as that gains. Here a
// job starts before the one in front has come to rest, and follows it at a distance at which
// neither sees the other's work in progress. So the result is that of one thread.

#include "general/team_row.cuh"

namespace mega::cuda {

/// It needs the row's ends and note_machines(), and ends in a barrier.
template <class Steps>
__device__ void interchange(const TeamRow<Steps>& row) {
  using Number = typename Steps::Number;
  constexpr unsigned kTeam = kGeneralTeam<Steps>;
  /// Each member makes so many of a job's exchanges, and hands it on to the next.
  constexpr unsigned kEach = ga::kMostExchanges / kTeam;

  // Tries the pair that ends at this position. Returns where the job is then, or 0 if it rests.
  const auto exchange = [&](unsigned at) -> unsigned {
    if (at == 0) return 0;
    Gene* const genes = &row.genes[at - 1];
    Number* const ends = &row.ends[at - 1];
    const auto first = in_register<unsigned>(genes[0]);
    const auto second = in_register<unsigned>(genes[1]);
    const ga::Neighbours pair{row.job_before(at - 1), first, second, row.job_at(at + 1)};
    Number earlier_end = ends[0];
    Number later_end = ends[1];
    if (!row.is_job(max(first, second)) ||
        !ga::gains_by_exchange(row.steps, row.machine_at(at), pair, earlier_end, later_end))
      return 0;
    genes[0] = static_cast<Gene>(second);
    genes[1] = static_cast<Gene>(first);
    ends[0] = earlier_end;
    ends[1] = later_end;
    return at - 1;
  };

  // Member 0 starts a job at each turn. After the last it tries the padding, which never moves.
  const unsigned length = in_register(row.context.length);
  unsigned at = 0;
#pragma unroll 4
  for (unsigned turn = 1; turn < length + kTeam - 1; ++turn) {
    at = row.team.from_below(at);
    if (row.team.member == 0) at = min(turn, length);
#pragma unroll
    for (unsigned step = 0; step < kEach; ++step) {
      at = exchange(at);
      SubwarpTeam::sync();
    }
  }
}

}  // namespace mega::cuda
