#pragma once

#include "common_due_date/row.cuh"

namespace mega::cuda {

/// Calls visit(position, job) for the positions `middle` of a row of the pool, reading it by
/// vectors.
template <class RowType, class Visit>
__device__ void for_each_in_middle(const RowType& row, const Gene* source, Run middle,
                                   Visit visit) {
  const unsigned length = middle.end - middle.first;
  row.team.for_each(middle.first / kVectorGenes, (middle.end + kVectorGenes - 1) / kVectorGenes,
                    [&](unsigned vector) {
                      const uint4 loaded = reinterpret_cast<const uint4*>(source)[vector];
                      const std::array<unsigned, 4> words{loaded.x, loaded.y, loaded.z, loaded.w};
#pragma unroll
                      for (unsigned i = 0; i < kVectorGenes; ++i) {
                        const unsigned position = vector * kVectorGenes + i;
                        if (position - middle.first < length)
                          visit(position, words[i / 2] >> i % 2 * 16 & 0xFFFF);
                      }
                    });
}

/// Gives the row the positions `middle` of `donor`, and repairs it. A team that has no crossover
/// passes {0, 0}. The row's own middle, compacted in place, serves as the list of missing jobs.
template <class RowType>
__device__ void crossover(RowType& row, const Gene* donor, Run middle) {
  using Team = typename RowType::Team;
  const Team& team = row.team;
  const auto genes = row.genes;
  row.clear_bits();
  for_each_in_middle(row, donor, middle,
                     [&](unsigned /*position*/, unsigned job) { row.insert(job); });
  Team::sync();

  unsigned missing_end = middle.first;
#pragma unroll 1
  for (unsigned i = middle.first + team.member; Team::any(i < middle.end); i += team.size) {
    const unsigned job = i < middle.end ? genes[i] : 0;
    const bool missing = i < middle.end && !row.contains(job);
    const Prefix<unsigned> place = team.count(missing);
    Team::sync();  // The count is a vote, which does not order the read above before the write.
    if (missing) genes[missing_end + place.before] = static_cast<Gene>(job);
    missing_end += place.total;
  }
  Team::sync();

  // As many jobs outside the middle now appear twice, so the loop ends at the last of them.
  unsigned next = middle.first;
#pragma unroll 1
  for (unsigned outside = team.member; Team::any(next < missing_end); outside += team.size) {
    const unsigned i = outside < middle.first ? outside : outside + (middle.end - middle.first);
    const bool twice = i < row.context.n && row.contains(genes[i]);
    const Prefix<unsigned> place = team.count(twice);
    if (twice) genes[i] = genes[next + place.before];
    next += place.total;
  }
  Team::sync();

  for_each_in_middle(row, donor, middle, [&](unsigned position, unsigned job) {
    genes[position] = static_cast<Gene>(job);
  });
  Team::sync();
}

}  // namespace mega::cuda
