#include "search/annealing/scales.hpp"
#include "model/int128.hpp"

#include <algorithm>
#include <bit>

namespace mega::search {

Scales::Scales(const GeneralProblem& problem) {
  const auto n = static_cast<JobIndex>(problem.size());
  Int128 rates = 0;
  Int128 setup_times = 0;
  Int128 setup_costs = 0;
  Int128 delays = 0;
  for (JobIndex index = 0; index < n; ++index) {
    const GeneralJob& one = problem.jobs()[index];
    // Lists are often sorted by family, so the job before would be no fair sample.
    const auto other = static_cast<JobIndex>((index * 0x9E3779B1ULL + n / 2) % n);
    const auto [time, cost] = problem.setup(index % problem.machines(), other, index);
    const Rate own_rate = std::max(one.alpha, one.beta);
    rates += own_rate;
    setup_times += time;
    setup_costs += cost;
    delays += Int128{std::max<Rate>(own_rate, 1)} * (one.p + time) + cost;
  }
  rate = std::max<Rate>(static_cast<Rate>(rates / n), 1);
  rate_bits = std::bit_width(static_cast<std::uint64_t>(rate)) - 1;
  setup = static_cast<Time>((setup_times + (setup_costs >> rate_bits)) / n);
  job = static_cast<Cost>(delays / n);
  most_miss_rate = std::max<Rate>(kCostLimit / 8 / n / problem.horizon(), 1);
}

}  // namespace mega::search
