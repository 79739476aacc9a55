#include "exact/general/proofs/proof.hpp"

#include <algorithm>
#include <new>

#include "exact/general/proofs/beam_search.hpp"
#include "exact/general/proofs/branch_and_bound.hpp"
#include "exact/general/proofs/sublimation.hpp"
#include "exact/general/relaxations/ascent.hpp"
#include "exact/general/relaxations/first_metric.hpp"

namespace mega::exact::general {
namespace {

/// The ascent goes on, so many steps at a time, while those close this share of the gap.
struct Patience {
  unsigned steps;
  double least_gain;
};

// These only share out the time, and no result depends on them. They were set by trial on the sets
// of docs/performance.md. Work is in rough nanoseconds.

constexpr Patience kOnTimeGraph{15, 0.5};
constexpr Patience kToShrinkTimeGraph{100, 0.02};  ///< After its network did not fit.
constexpr Patience kBeforeSublimation{20, 0.15};
constexpr Patience kAfterSublimation{15, 0.2};
constexpr Patience kBeforeBranching{60, 0.05};
constexpr Patience kBesideBranching{60, 0.02};
/// A better schedule that leaves less than this share of the gap earns the ascent another turn.
constexpr double kMuchSmallerGap = 0.7;

/// Local search before the first graph on several machines, for each n³ and at most.
constexpr std::int64_t kOpeningWorkFactor = 100;
constexpr std::int64_t kMostOpeningWork = 500'000'000;
/// Local search, in shortest paths, once the network has not fitted.
constexpr std::int64_t kPathsOfSearchToShrink = 200;
/// Each of two local searches gets one part in this many of the ascent's work, and the repair of a
/// beam's schedule of the beam's.
constexpr std::int64_t kAscentWorkParts = 16;
constexpr std::int64_t kBeamWorkParts = 8;

/// The first beam is divided among up to this many machines. It widens up to so many shortest
/// paths.
constexpr std::size_t kFirstBeamWidth = 512;
constexpr std::size_t kMostMachinesInWidth = 8;
constexpr std::int64_t kPathsOfBeam = 40;
/// How many of the jobs that are sublimated together may overlap. Each doubles those nodes.
constexpr unsigned kSublimationOverlap = 2;

/// The tree's turns grow by half, and local search and the beam each get a part of as much again.
constexpr std::int64_t kFirstTreeWork = 20'000'000;
constexpr std::int64_t kMostTreeWork = 4'000'000'000;
constexpr std::int64_t kTreeWorkParts = 4;

class Proof {
 public:
  Proof(Context& context, const PathModel& model, const std::vector<double>& multipliers,
        const std::vector<double>& metric)
      : context_(context),
        model_(model),
        metric_(metric),
        ascent_(model, multipliers, metric),
        network_(model) {}

  /// The network's bound is much the better, so the time graph is left early, unless the network
  /// turns out too large.
  Network network_from(TimeGraph graph) {
    const auto link = [&](Patience patience) {
      ascend(graph, patience);
      const Ascent::Settled settled = settle(graph);
      return link_neighbours(graph, settled.multipliers, settled.slack, context_.limits);
    };
    try {
      return link(kOnTimeGraph);
    } catch (const std::bad_alloc&) {
      context_.improve(kPathsOfSearchToShrink * graph.work());
      return link(kToShrinkTimeGraph);
    }
  }

  [[noreturn]] void run(Network network) {
    const bool has_one_machine = model_.all_machines() == 1;
    network_ = std::move(network);
    ascent_.restart();
    ascend(network_, has_one_machine ? kBeforeSublimation : kBeforeBranching);
    if (has_one_machine) sublimate_while_it_fits();
    branch();
  }

 private:
  void sublimate_while_it_fits() try {
    while (true) {
      const Ascent::Settled settled = beam_until_no_gain(kPathsOfBeam * network_.work());
      std::vector<double> errors;
      for (const Ascent::Usage& usage : ascent_.usage()) errors.push_back(usage.error);
      const std::vector<JobIndex> chosen = choose_jobs(network_, errors, kSublimationOverlap);
      if (chosen.empty()) return;
      network_ = sublimate(network_, chosen, settled.multipliers, settled.slack, context_.limits);
      ascent_.restart();
      ascend(network_, kAfterSublimation);
    }
  } catch (const std::bad_alloc&) {
    return;
  }

  /// Most of the work goes to the tree, and the rest to finding better schedules.
  [[noreturn]] void branch() {
    beam_until_no_gain(0);
    BranchAndBound tree(context_, network_, ascent_.multipliers(), metric_);
    for (std::int64_t work = kFirstTreeWork;; work = std::min(work + work / 2, kMostTreeWork)) {
      tree.explore(work);
      context_.improve(work / kTreeWorkParts);
      ascend(network_, kBesideBranching);
      beam_until_no_gain(work / kTreeWorkParts);
    }
  }

  template <class Graph>
  Ascent::Settled settle(Graph& graph) {
    Ascent::Settled settled = ascent_.settle(graph, context_.upper());
    report();
    return settled;
  }

  void report() {
    if (ascent_.schedule()) context_.offer(context_.sequences_of(*ascent_.schedule()));
    context_.raise_for_cheaper(ascent_.bound());
  }

  /// The fractional schedule guides a local search on the way.
  template <class Graph>
  void ascend(Graph& graph, Patience patience) {
    for (double gain = 1; gain >= patience.least_gain;) {
      const std::int64_t before = ascent_.work();
      gain = ascent_.run(graph, patience.steps, context_.upper(), context_.limits);
      report();

      const auto gap = [&] { return static_cast<double>(context_.upper()) - ascent_.value(); };
      const double gap_before = gap();
      const std::int64_t share = (ascent_.work() - before) / kAscentWorkParts;
      context_.search_near(ascent_, share);
      context_.improve(share);
      // With a much smaller gap, the graph shrinks and more steps are cheap.
      if (gap() < kMuchSmallerGap * gap_before) gain = 1;
    }
  }

  /// The beam widens as long as it takes less than `work`.
  Ascent::Settled beam_until_no_gain(std::int64_t work) {
    while (true) {
      const Cost before = context_.upper();
      Ascent::Settled settled = settle(network_);
      try {
        const BeamResult result =
            beam_search(network_, settled.multipliers, before, width_, context_.limits);
        const Sequences found =
            result.schedule ? context_.sequences_of(*result.schedule) : Sequences{};
        if (result.schedule) context_.offer(found);
        context_.raise_for_cheaper(result.bound);
        if (result.schedule) context_.repair(found, result.work / kBeamWorkParts);
        if (result.work < work) width_ *= 2;
      } catch (const std::bad_alloc&) {
        width_ = (width_ + 3) / 4;
      }
      if (context_.upper() == before) return settled;
    }
  }

  Context& context_;
  const PathModel& model_;
  const std::vector<double>& metric_;
  Ascent ascent_;
  Network network_;
  std::size_t width_ =
      kFirstBeamWidth / std::min<std::size_t>(model_.all_machines(), kMostMachinesInWidth);
};

}  // namespace

bool fits_time_graph(const ReducedProblem& problem, Cost upper) {
  constexpr Time kMostTimes = 2'000'000;
  constexpr Time kMostArcs = 40'000'000;
  return problem.size() < kNoJob && problem.horizon() <= kMostTimes &&
         problem.horizon() * std::ssize(problem.jobs) <= kMostArcs &&
         fixed_point(problem, upper).unit > 0;
}

void prove(IdenticalContext& context, const CapacityRelaxation& capacity) {
  const ReducedProblem& problem = context.problem;
  const std::vector<double> metric = first_metric(problem, capacity, context.upper());
  // With several machines the graph takes long to repay its cost, so local search goes first.
  const auto n = std::ssize(problem.jobs);
  if (problem.machines > 1)
    context.improve(std::min(kOpeningWorkFactor * n * n * n, kMostOpeningWork));
  const PathModel model = path_model(problem, context.upper());
  Proof proof(context, model, capacity.least_costs(), metric);
  proof.run(proof.network_from({problem, model, capacity, context.upper(), context.limits}));
}

void prove(Context& context, Network network, const std::vector<double>& multipliers,
           const std::vector<double>& metric) {
  Proof(context, network.model(), multipliers, metric).run(std::move(network));
}

}  // namespace mega::exact::general
