#include "search/memetic/dispatching.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

namespace mega::search {
namespace {

Sequences take_in_order(const GeneralProblem& problem, const Scales& scales,
                        const Sequence& order) {
  // Of more machines than this, each job looks at the next few in a ring.
  constexpr std::uint32_t kMostCompared = 64;
  const std::uint32_t machines = problem.machines();
  Sequences sequences(machines);
  std::vector<Time> free(machines);
  for (std::uint32_t machine = 0; machine < machines; ++machine)
    free[machine] = problem.machine(machine).available_from;
  std::uint32_t machine = 0;
  for (const JobIndex job : order) {
    struct {
      Time charged_end = kCostLimit;
      Time end = 0;
      std::uint32_t machine = 0;
    } best;
    for (std::uint32_t seen = 0, compared = 0; seen < machines && compared < kMostCompared;
         ++seen, machine = (machine + 1) % machines) {
      if (!problem.allows(machine, job)) continue;
      const Sequence& sequence = sequences[machine];
      const Setup setup = problem.setup(
          machine, sequence.empty() ? std::nullopt : std::optional(sequence.back()), job);
      const Time end = std::max(free[machine] + setup.time, problem.jobs()[job].release) +
                       problem.duration(machine, job);
      // A set-up delays all later jobs too, so it counts twice.
      const Time charged_end = end + setup.time + (setup.cost >> scales.rate_bits);
      if (compared++ == 0 || charged_end < best.charged_end) best = {charged_end, end, machine};
    }
    sequences[best.machine].push_back(job);
    free[best.machine] = best.end;
  }
  return sequences;
}

}  // namespace

Individual dispatch(const GeneralProblem& problem, const Scales& scales, unsigned blur, Dice dice) {
  const auto by = [&](const auto& key_of) {
    // A quotient or a product of two doubles is the same on every machine.
    std::vector<double> keys;
    for (const GeneralJob& job : problem.jobs()) {
      dice = dice.again();
      keys.push_back(key_of(job, dice.below(blur + 1)));
    }
    Sequence order(problem.size());
    std::iota(order.begin(), order.end(), JobIndex{0});
    std::ranges::stable_sort(order, {}, [&](JobIndex job) { return keys[job]; });
    return Individual(problem, take_in_order(problem, scales, order));
  };
  Individual by_date = by([](const GeneralJob& job, unsigned shift) {
    const Time date = std::max(std::min(job.due, job.latest_end), job.release + job.p);
    const Time quarter = job.p / 4;
    return static_cast<double>(date - quarter * shift);
  });
  Individual by_ratio = by([](const GeneralJob& job, unsigned shift) {
    return -static_cast<double>(job.beta) / static_cast<double>(job.p) * (64.0 + shift);
  });
  return by_ratio.score < by_date.score ? std::move(by_ratio) : std::move(by_date);
}

}  // namespace mega::search
