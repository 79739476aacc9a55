#include "solver/replanning.hpp"

#include <algorithm>

#include "exact/general/proofs/conflict.hpp"
#include "model/stopper.hpp"
#include "solver/rearrangement.hpp"
#include "solver/solve.hpp"
#include "solver/validation.hpp"

namespace mega {
namespace {

/// When each step has to end, as a share of the time limit.
constexpr double kEndOfStart = 0.1;
constexpr double kEndOnOwnMachines = 0.45;
constexpr double kEndOfMoves = 0.55;
constexpr double kEndOfFreeSearch = 0.95;

GeneralProblem on_own_machines(const GeneralProblem& problem, const Rearrangement::Homes& homes) {
  std::vector<Machine> machines;
  for (std::uint32_t m = 0; m < problem.machines(); ++m) {
    Machine& machine = machines.emplace_back(problem.machine(m));
    machine.p.resize(problem.size());
    for (JobIndex job = 0; job < problem.size(); ++job)
      machine.p[job] = problem.allows(m, job) && homes[job].value_or(m) == m
                           ? problem.duration(m, job)
                           : kBarred;
  }
  return {problem.jobs(), std::move(machines), problem.setup_tables()};
}

class Replanning {
 public:
  Replanning(const GeneralProblem& problem, Sequences earlier, const Options& options,
             const Hooks& hooks)
      : problem_(problem),
        options_(options),
        hooks_(hooks),
        stopper_(options.stop, hooks.stop),
        homes_(problem.size()),
        earlier_(std::move(earlier)) {
    for (std::uint32_t m = 0; m < earlier_.size(); ++m) {
      std::erase_if(earlier_[m], [&](JobIndex job) { return !problem.allows(m, job); });
      for (const JobIndex job : earlier_[m]) homes_[job] = m;
    }
  }

  GeneralSolution run() {
    Sequences steady = arranged(earlier_, kEndOfStart).sequences();
    if (problem_.machines() > 1) {
      const GeneralSolution kept =
          search(on_own_machines(problem_, homes_), steady, kEndOnOwnMachines, false);
      Rearrangement near = arranged(sequences_of(kept), kEndOfMoves);
      if (near.score() < arranged(steady, 0).score()) steady = near.sequences();
      Rearrangement moved = arranged(steady, kEndOfMoves);
      moved.move_for_gains();
      moved.undo_needless_moves();
      steady = moved.sequences();
    }
    const GeneralSolution free = search(problem_, steady, kEndOfFreeSearch, true);
    Rearrangement best = arranged(sequences_of(free), 1);
    best.undo_needless_moves();
    const Rearrangement fallback = arranged(steady, 0);
    return answer(free, is_worth_it(best, fallback, free.stop_reason) ? best : fallback);
  }

 private:
  [[nodiscard]] Rearrangement arranged(const Sequences& sequences, double until) const {
    return {problem_, homes_, sequences, [this, until] {
              return hooks_.stop.stop_requested() ||
                     (stopper_.time_limit() && stopper_.seconds() > until * *stopper_.time_limit());
            }};
  }

  [[nodiscard]] Sequences sequences_of(const GeneralSolution& solution) const {
    return split_row<JobIndex>(problem_, solution.schedule.sequence);
  }

  /// `is_free` says whether its bound holds for the problem itself.
  [[nodiscard]] GeneralSolution search(const GeneralProblem& problem, const Sequences& start,
                                       double until, bool is_free) const {
    const double began = stopper_.seconds();
    Options options = options_;
    if (options.stop.seconds)
      options.stop.seconds = std::max(until * *options.stop.seconds - began, 0.0);
    const Hooks hooks{hooks_.stop, [&](Progress progress) {
                        progress.seconds += began;
                        if (!is_free) progress.lower_bound = 0;
                        const bool has_miss = problem.scoring().miss_in(progress.best) > 0;
                        if (hooks_.on_progress && (is_free || !has_miss))
                          hooks_.on_progress(progress);
                      }};
    ga::Communicator alone;
    GeneralSolution solution = solve(problem, options, hooks, {.start = start}, alone);
    solution.best_seconds += began;
    return solution;
  }

  [[nodiscard]] bool is_worth_it(const Rearrangement& free, const Rearrangement& steady,
                                 StopReason reason) const {
    if (free.score() >= steady.score()) return false;
    const bool is_asked_for =
        reason == StopReason::kProven || reason == StopReason::kCost || reason == StopReason::kGap;
    if (is_asked_for || problem_.scoring().miss_in(steady.score()) > 0) return true;
    const double more_moves =
        static_cast<double>(free.moved()) - static_cast<double>(steady.moved());
    const double mean_cost =
        static_cast<double>(steady.score()) / static_cast<double>(problem_.size());
    return static_cast<double>(steady.score() - free.score()) >= more_moves * mean_cost / 2;
  }

  [[nodiscard]] GeneralSolution answer(const GeneralSolution& free,
                                       const Rearrangement& chosen) const {
    Solution solution = static_cast<const Solution&>(free);
    solution.schedule.sequence = row_of(problem_, chosen.sequences());
    solution.schedule.cost = chosen.score();
    solution.seconds = stopper_.seconds();
    GeneralSolution timed = exact::general::timed_with_conflict(problem_, solution);
    timed.schedule.start = timed.assignments.front().start;
    if (!timed.feasible() && timed.conflict.empty()) timed.conflict = free.conflict;
    validate_answer(problem_, timed);
    return timed;
  }

  const GeneralProblem& problem_;
  const Options& options_;
  const Hooks& hooks_;
  Stopper stopper_;
  Rearrangement::Homes homes_;
  Sequences earlier_;
};

}  // namespace

GeneralSolution solve_again(const GeneralProblem& problem, Sequences earlier,
                            const Options& options, const Hooks& hooks) {
  return Replanning(problem, std::move(earlier), options, hooks).run();
}

}  // namespace mega
