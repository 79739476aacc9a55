#include "search/memetic/allocation.hpp"

#include <algorithm>
#include <cmath>

namespace mega::search {
namespace {

unsigned divide_up(unsigned count, unsigned by) { return (count + by - 1) / by; }

/// Beyond this many members, only idle threads are a reason for more.
unsigned as_members(double wanted, double least) {
  constexpr double kMostMembers = 256;
  return static_cast<unsigned>(std::clamp(wanted, least, kMostMembers));
}

/// The most members that leave each of them this many generations.
unsigned members_for(double steps, double generations) {
  constexpr double kBeyondAnyMachine = 1e6;
  return static_cast<unsigned>(std::clamp(steps / generations, 1.0, kBeyondAnyMachine));
}

/// Recombined members have few jobs, so each thread takes members of its own.
Allocation allocate_recombined(double steps, unsigned threads) {
  constexpr double kLeastGenerations = 40;
  const unsigned wanted = as_members(std::sqrt(steps / tuning::kGenerationsPerMember), 2);
  const unsigned members = wanted >= threads
                               ? divide_up(wanted, threads) * threads
                               : std::clamp(members_for(steps, kLeastGenerations), wanted, threads);
  return {members, members};
}

}  // namespace

Allocation allocate(const Scheme& scheme, double steps, unsigned threads) {
  constexpr double kLeastGenerations = 10;
  constexpr unsigned kLeastJobsPerWorker = 50;
  steps = std::max(steps, 0.0);  // The deadline may just have passed.
  if (is_recombined(scheme.problem())) return allocate_recombined(steps, threads);

  // More workers on a member gain more than more members do, until each member has enough moves or
  // the workers' regions become too small.
  const auto n = static_cast<unsigned>(scheme.problem().size());
  const double moves_per_job = steps * scheme.moves_per_child() / n;
  const unsigned most_workers = std::max(n / kLeastJobsPerWorker, 1U);
  unsigned members = std::max(as_members(moves_per_job / tuning::kMemberMovesPerJob, 1),
                              divide_up(threads, most_workers));
  if (members > threads) members = divide_up(members, threads) * threads;
  members = std::min(members, members_for(steps, kLeastGenerations));
  return {members, std::max(members, std::min(threads, members * most_workers))};
}

}  // namespace mega::search
