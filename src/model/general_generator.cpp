#include <algorithm>
#include <numeric>
#include <utility>

#include "mega/general_problem.hpp"
#include "model/random.hpp"

namespace mega {
namespace {

class Generator {
 public:
  Generator(const GeneralRecipe& recipe, std::uint64_t seed)
      : recipe_(recipe), seed_(seed), jobs_(std::min(recipe.n, kMaxJobs + 1)) {}

  GeneralProblem generate() {
    draw_jobs();
    std::vector<Machine> machines(std::min(recipe_.machines, kMaxMachines + 1));
    if (recipe_.machines_differ) draw_machines(machines);
    std::vector<SetupTable> tables;
    if (recipe_.families > 0) tables.push_back(draw_setups());
    if (recipe_.latest_ends) draw_latest_ends({jobs_, machines, tables});
    return {std::move(jobs_), std::move(machines), std::move(tables)};
  }

 private:
  enum Purpose : std::uint32_t {
    kP,
    kAlpha,
    kBeta,
    kDue,
    kWindow,
    kRelease,
    kSpeed,
    kAvailable,
    kHomeMachine,
    kIsBarred,
    kFamily,
    kSetupTime,
    kSetupCost,
    kFirstSetup,
    kHasLatestEnd,
    kSlack,
  };

  [[nodiscard]] Time draw(std::size_t item, Purpose purpose, Time least, Time most,
                          std::uint32_t part = 0) const {
    const philox4x32_ctr_t words =
        random_block(seed_, {{static_cast<std::uint32_t>(item), part, 0, purpose}});
    const std::uint64_t word = std::uint64_t{words.v[0]} << 32 | words.v[1];
    return least +
           static_cast<Time>(multiply_high(word, static_cast<std::uint64_t>(most - least + 1)));
  }

  void draw_jobs() {
    Time work = 0;
    for (std::size_t j = 0; j < jobs_.size(); ++j) {
      jobs_[j] = {draw(j, kP, 1, 100), draw(j, kAlpha, 1, 10), draw(j, kBeta, 1, 15)};
      work += jobs_[j].p;
    }
    const Time each_machine = work / std::max(recipe_.machines, 1U);
    for (std::size_t j = 0; j < jobs_.size(); ++j) {
      GeneralJob& job = jobs_[j];
      job.due = job.p + draw(j, kDue, 0, each_machine * 11 / 10);
      job.due_from = recipe_.windows ? job.due - draw(j, kWindow, 0, job.p) : job.due;
      job.release = recipe_.releases ? draw(j, kRelease, 0, job.due - job.p) : 0;
    }
  }

  /// A quarter of the machines are barred to a job, but never its home.
  void draw_machines(std::vector<Machine>& machines) const {
    for (std::uint32_t m = 0; m < machines.size(); ++m) {
      const Time percent = draw(m, kSpeed, 60, 140);
      machines[m].available_from = draw(m, kAvailable, 0, 50);
      for (std::size_t j = 0; j < jobs_.size(); ++j) {
        const bool barred =
            m != draw(j, kHomeMachine, 0, recipe_.machines - 1) && draw(j, kIsBarred, 0, 3, m) == 0;
        machines[m].p.push_back(barred ? kBarred : (jobs_[j].p * percent + 99) / 100);
      }
    }
  }

  SetupTable draw_setups() {
    const std::uint32_t families = std::min(recipe_.families, kMaxFamilies + 1);
    for (std::size_t j = 0; j < jobs_.size(); ++j)
      jobs_[j].family = static_cast<std::uint32_t>(draw(j, kFamily, 0, families - 1));
    SetupTable table{families, {}};
    for (std::uint32_t before = 0; before < families; ++before) {
      table.first.push_back(draw(before, kFirstSetup, 5, 30));
      for (std::uint32_t after = 0; after < families; ++after) {
        table.time.push_back(before == after ? 0 : draw(before, kSetupTime, 5, 30, after));
        table.cost.push_back(before == after ? 0 : draw(before, kSetupCost, 0, 100, after));
      }
    }
    return table;
  }

  /// They lie a little after the ends of a schedule that takes the jobs by due date, each to the
  /// machine that finishes it first.
  void draw_latest_ends(const GeneralProblem& problem) {
    std::vector<JobIndex> order(jobs_.size());
    std::iota(order.begin(), order.end(), JobIndex{0});
    std::ranges::stable_sort(order, {}, [&](JobIndex job) { return jobs_[job].due; });
    std::vector<std::optional<JobIndex>> last(problem.machines());
    std::vector<Time> ends(jobs_.size());
    for (const JobIndex job : order) {
      std::pair<Time, std::uint32_t> first{kNoLatestEnd, 0};
      for (std::uint32_t m = 0; m < problem.machines(); ++m) {
        if (!problem.allows(m, job)) continue;
        const Time free = last[m] ? ends[*last[m]] : problem.machine(m).available_from;
        const Time start = std::max(free + problem.setup(m, last[m], job).time, jobs_[job].release);
        first = std::min(first, {start + problem.duration(m, job), m});
      }
      ends[job] = first.first;
      last[first.second] = job;
      if (draw(job, kHasLatestEnd, 0, 2) == 0)
        jobs_[job].latest_end = std::max(ends[job], jobs_[job].due) + draw(job, kSlack, 0, 50);
    }
  }

  GeneralRecipe recipe_;
  std::uint64_t seed_;
  std::vector<GeneralJob> jobs_;
};

}  // namespace

GeneralProblem generate_general_problem(const GeneralRecipe& recipe, std::uint64_t seed) {
  return Generator(recipe, seed).generate();
}

}  // namespace mega
