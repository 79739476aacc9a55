#include "search/stretches/partition.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "model/support.hpp"
#include "search/annealing/tuning.hpp"
#include "search/stretches/tuning.hpp"

namespace mega::search {

Partitioner::Partitioner(const GeneralProblem& problem, std::vector<Time> ends, unsigned workers)
    : sorted_ends_(std::move(ends)),
      machines_(problem.machines()),
      regions_(std::clamp(static_cast<unsigned>(problem.size() / tuning::kLeastRegionJobs), 1U,
                          workers)) {
  std::ranges::sort(sorted_ends_);
  const double shape =
      has_interchangeable_machines(problem) ? tuning::kRegionShapeIfAlike : tuning::kRegionShape;
  // IEEE 754 fixes the result of a square root, so every processor draws the same partitions.
  const double group_size = std::sqrt(static_cast<double>(problem.size()) / regions_ / shape);
  usual_groups_ = machines_ / std::min<double>(group_size, tuning::kMostMachines);
}

Partition Partitioner::draw(Dice dice) const {
  std::vector<unsigned> machines(machines_);
  std::iota(machines.begin(), machines.end(), 0U);
  for (unsigned left = machines_; left > 1; --left) {
    dice = dice.again();
    std::swap(machines[left - 1], machines[dice.below(left)]);
  }

  Partition partition;
  const unsigned groups = draw_group_count(dice = dice.again());
  for (unsigned group = 0; group < groups; ++group) {
    const auto first_of = [&](unsigned total, unsigned part) { return total * part / groups; };
    partition.groups.emplace_back(machines.begin() + first_of(machines_, group),
                                  machines.begin() + first_of(machines_, group + 1));
    add_stretches(first_of(regions_, group + 1) - first_of(regions_, group), dice = dice.again(),
                  partition);
  }
  return partition;
}

/// The count varies from 0.6 to 1.4 times the usual one, and is rounded at random. So some rounds
/// let a job move far in time, and others let it choose among many machines.
unsigned Partitioner::draw_group_count(Dice dice) const {
  const double varied = usual_groups_ * (60 + dice.below(81)) / 100;
  const auto count = static_cast<unsigned>(varied + dice.below(100) / 100.0);
  return std::max(std::min({count, regions_, machines_ / 2}), 1U);
}

/// Cuts the partition's last group into stretches. All borders move by one random offset, of up to
/// half a stretch either way.
void Partitioner::add_stretches(unsigned count, Dice dice, Partition& partition) const {
  const std::size_t group = partition.groups.size() - 1;
  const std::size_t n = sorted_ends_.size();
  const std::size_t offset = n / 2 + dice.below(static_cast<unsigned>(n));
  Time from = 0;
  for (unsigned k = 0; k < count; ++k) {
    const Time until = k + 1 < count ? sorted_ends_[(k * n + offset) / count] : kCostLimit;
    partition.regions.push_back({group, std::exchange(from, until + 1), until});
  }
}

}  // namespace mega::search
