#include "search/annealing/scales.hpp"

#include <algorithm>
#include <bit>

namespace mega::search {

Scales::Scales(const GeneralProblem& problem) {
  __extension__ using Sum = __int128;
  const auto n = static_cast<JobIndex>(problem.size());
  Sum rates = 0;
  Sum setup_times = 0;
  Sum setup_costs = 0;
  Sum delays = 0;
  for (JobIndex index = 0; index < n; ++index) {
    const GeneralJob& one = problem.jobs()[index];
    // Lists are often sorted by family, so the job before would be no fair sample.
    const auto other = static_cast<JobIndex>((index * 0x9E3779B1ULL + n / 2) % n);
    const auto [time, cost] = problem.setup(index % problem.machines(), other, index);
    const Rate own_rate = std::max(one.alpha, one.beta);
    rates += own_rate;
    setup_times += time;
    setup_costs += cost;
    delays += Sum{std::max<Rate>(own_rate, 1)} * (one.p + time) + cost;
  }
  rate = std::max<Rate>(static_cast<Rate>(rates / n), 1);
  rate_bits = std::bit_width(static_cast<std::uint64_t>(rate)) - 1;
  setup = static_cast<Time>((setup_times + (setup_costs >> rate_bits)) / n);
  job = static_cast<Cost>(delays / n);
  most_miss_rate = std::max<Rate>(kCostLimit / 8 / n / problem.horizon(), 1);
}

}  // namespace mega::search
