#pragma once

#include "io/checkpoint/checkpoint.hpp"
#include "io/input/scaling/scaling.hpp"

namespace mega::testing {

/// Two individuals of three jobs.
struct SampleCheckpoint {
  SampleCheckpoint() {
    members.genes = {0, 1, 2, 2, 0, 1};
    members.costs = {
        cost_of(std::get<Problem>(instance.problem), std::vector<JobIndex>{0, 1, 2}, 0),
        cost_of(std::get<Problem>(instance.problem), std::vector<JobIndex>{2, 0, 1}, 0)};
    state.best = std::min(members.costs[0], members.costs[1]);
  }

  void write(const std::filesystem::path& path) const {
    write_checkpoint(path, instance, options, state, {{4, 0.5, state.best, 2.5, 2, 1}},
                     [&](auto& visit) { visit(members); });
  }

  Instance instance = make_instance(benchmark_list(3, 1), {}, Decimal{9});
  Options options{.ga = {.population = 2}};
  ga::SearchState state{4, 3, 0, 10, 0.5, 0.25, 0.125};
  ga::Batch members{3, 2};
};

}  // namespace mega::testing
