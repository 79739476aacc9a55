#include "timing/steps.hpp"

namespace mega::timing {

bool fits_32_bits(const GeneralProblem& problem) {
  constexpr Time kMost = std::numeric_limits<std::int32_t>::max();
  const auto has_small_rates = [](const GeneralJob& job) { return job.alpha + job.beta <= kMost; };
  const auto has_small_costs = [](const SetupTable& table) {
    return table.cost.empty() || std::ranges::max(table.cost) <= kMost;
  };
  return problem.horizon() <= kMost && std::ranges::all_of(problem.jobs(), has_small_rates) &&
         std::ranges::all_of(problem.setup_tables(), has_small_costs);
}

template <class Number>
Plant<Number>::Tables::Tables(const GeneralProblem& problem)
    : jobs(pack_jobs<Number>(problem)),
      scoring(problem.scoring()),
      features(problem.features()),
      interchangeable(mega::has_interchangeable_machines(problem)) {
  const std::vector<SetupTable>& tables = problem.setup_tables();
  const std::uint32_t families = tables.empty() ? 1 : tables.front().families;
  extras.push_back({0, families});
  for (const GeneralJob& job : problem.jobs()) {
    extras.push_back({static_cast<Number>(std::min(job.latest_end, problem.horizon())),
                      tables.empty() ? 0 : job.family});
  }

  setups.resize(families);  // The zeros.
  const auto entry = [](const std::vector<Time>& entries, std::size_t at) {
    return static_cast<Number>(entries.empty() ? 0 : entries[at]);
  };
  for (const SetupTable& table : tables) {
    for (std::size_t at = 0; at < table.time.size(); ++at)
      setups.push_back({entry(table.time, at), entry(table.cost, at)});
    for (std::size_t family = 0; family < families; ++family)
      setups.push_back({entry(table.first, family), 0});
  }

  for (std::uint32_t m = 0; m < problem.machines(); ++m) {
    const Machine& machine = problem.machine(m);
    for (JobIndex j = 0; j < problem.size() && (m == 0 || !machine.p.empty()); ++j)
      durations.push_back(static_cast<Number>(problem.allows(m, j) ? problem.duration(m, j)
                                                                   : -problem.jobs()[j].p));
    const std::size_t table =
        machine.setups ? families + std::size_t{*machine.setups} * families * (families + 1) : 0;
    machines.push_back({durations.size() - problem.size(), table, machine.setups ? families : 0,
                        static_cast<Number>(machine.available_from)});
  }
}

template struct Plant<std::int32_t>::Tables;
template struct Plant<std::int64_t>::Tables;

}  // namespace mega::timing
