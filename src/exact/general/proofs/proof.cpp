#include "exact/general/proofs/proof.hpp"

#include <algorithm>
#include <new>

#include "exact/general/proofs/beam_search.hpp"
#include "exact/general/proofs/branch_and_bound.hpp"
#include "exact/general/proofs/sublimation.hpp"
#include "exact/general/relaxations/ascent.hpp"
#include "exact/general/relaxations/first_metric.hpp"
#include "search/construction.hpp"

namespace mega::dated_exact {
namespace {

/// The ascent goes on, so many steps at a time, while those close this share of the gap.
struct Patience {
  unsigned steps;
  double least_gain;
};

class Proof {
 public:
  Proof(Bounds& bounds, const CapacityRelaxation& capacity)
      : bounds_(bounds),
        instance_(bounds.instance()),
        metric_(first_metric(instance_, capacity, bounds.upper())),
        ascent_(instance_, capacity.least_costs(), metric_),
        network_(first_network(capacity)) {}

  [[noreturn]] void run() {
    ascent_.restart();
    ascend(network_, instance_.machines == 1 ? Patience{20, 0.15} : Patience{60, 0.05});
    if (instance_.machines == 1) sublimate_while_it_fits();
    branch();
  }

 private:
  /// The network's bound is much the better, so the time graph is left early, unless the network
  /// turns out too large.
  Network first_network(const CapacityRelaxation& capacity) {
    // With several machines the graph takes long to repay its cost, so local search goes first.
    const auto n = std::ssize(instance_.jobs);
    if (instance_.machines > 1)
      bounds_.improve(std::min<std::int64_t>(100 * n * n * n, 500'000'000));
    TimeGraph graph(instance_, capacity, bounds_.upper(), bounds_.limits());
    const auto link = [&](Patience patience) {
      ascend(graph, patience);
      const Ascent::Settled settled = settle(graph);
      return link_neighbours(graph, settled.multipliers, settled.longest, bounds_.limits());
    };
    try {
      return link({15, 0.5});
    } catch (const std::bad_alloc&) {
      bounds_.improve(200 * graph.work());
      return link({100, 0.02});
    }
  }

  void sublimate_while_it_fits() try {
    while (true) {
      const Ascent::Settled settled = beam_until_no_gain(40 * network_.work());
      std::vector<double> errors;
      for (const Ascent::Usage& usage : ascent_.usage()) errors.push_back(usage.error);
      const std::vector<JobIndex> chosen = choose_jobs(network_, errors, 2);
      if (chosen.empty()) return;
      network_ =
          sublimate(network_, chosen, settled.multipliers, settled.longest, bounds_.limits());
      ascent_.restart();
      ascend(network_, {15, 0.2});
    }
  } catch (const std::bad_alloc&) {
    return;
  }

  /// Most of the work goes to the tree, and the rest to finding better schedules.
  [[noreturn]] void branch() {
    beam_until_no_gain(0);
    BranchAndBound tree(bounds_, network_, ascent_.multipliers(), metric_);
    for (std::int64_t work = 20'000'000;;
         work = std::min<std::int64_t>(work + work / 2, 4'000'000'000)) {
      tree.explore(work);
      bounds_.improve(work / 4);
      ascend(network_, {60, 0.02});
      beam_until_no_gain(work / 4);
    }
  }

  template <class Graph>
  Ascent::Settled settle(Graph& graph) {
    Ascent::Settled settled = ascent_.settle(graph, bounds_.upper());
    report();
    return settled;
  }

  void report() {
    if (ascent_.schedule()) bounds_.offer(*ascent_.schedule());
    bounds_.raise_for_cheaper(ascent_.bound());
  }

  /// The fractional schedule guides a local search on the way.
  template <class Graph>
  void ascend(Graph& graph, Patience patience) {
    for (double gain = 1; gain >= patience.least_gain;) {
      const std::int64_t before = ascent_.work();
      gain = ascent_.run(graph, patience.steps, bounds_.upper(), bounds_.limits());
      report();

      const auto gap = [&] { return static_cast<double>(bounds_.upper()) - ascent_.value(); };
      const double gap_before = gap();
      const std::int64_t share = (ascent_.work() - before) / 16;
      bounds_.repair(local::list_schedule(instance_, ascent_.mean_ends(bounds_.best())), share);
      bounds_.improve(share);
      // With a much smaller gap, the graph shrinks and more steps are cheap.
      if (gap() < 0.7 * gap_before) gain = 1;
    }
  }

  /// The beam widens as long as it takes less than `work`.
  Ascent::Settled beam_until_no_gain(std::int64_t work) {
    while (true) {
      const Cost before = bounds_.upper();
      Ascent::Settled settled = settle(network_);
      try {
        const BeamResult result =
            beam_search(network_, settled.multipliers, before, width_, bounds_.limits());
        if (result.schedule) bounds_.offer(*result.schedule);
        bounds_.raise_for_cheaper(result.bound);
        if (result.schedule) bounds_.repair(*result.schedule, result.work / 8);
        if (result.work < work) width_ *= 2;
      } catch (const std::bad_alloc&) {
        width_ = (width_ + 3) / 4;
      }
      if (bounds_.upper() == before) return settled;
    }
  }

  Bounds& bounds_;
  const Instance& instance_;
  std::vector<double> metric_;
  Ascent ascent_;
  Network network_;
  std::size_t width_ = 512 / std::min<std::size_t>(instance_.machines, 8);
};

}  // namespace

bool fits_time_graph(const Instance& instance, Cost upper) {
  constexpr Time kMostTimes = 2'000'000;
  constexpr Time kMostArcs = 40'000'000;
  return instance.size() < kNoJob && instance.horizon() <= kMostTimes &&
         instance.horizon() * std::ssize(instance.jobs) <= kMostArcs &&
         unit_length(instance, upper) > 0;
}

void prove(Bounds& bounds, const CapacityRelaxation& capacity) { Proof(bounds, capacity).run(); }

}  // namespace mega::dated_exact
