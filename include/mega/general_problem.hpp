#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "mega/dated_problem.hpp"
#include "mega/features.hpp"

namespace mega {

inline constexpr std::uint32_t kMaxFamilies = 2048;
/// In place of a duration: the machine cannot run the job.
inline constexpr Time kBarred = -1;
inline constexpr Time kNoLatestEnd = std::numeric_limits<Time>::max();

/// It is on time if it ends from `due_from` to `due`.
struct GeneralJob {
  Time p = 0;      ///< Its duration, above 0, on each machine that has no durations of its own.
  Rate alpha = 0;  ///< Earliness rate, 0 or more.
  Rate beta = 0;   ///< Tardiness rate, 0 or more.
  Time due = 0;
  Time due_from = due;
  Time release = 0;                ///< Its earliest start.
  Time latest_end = kNoLatestEnd;  ///< A hard limit.
  std::uint32_t family = 0;        ///< Its row and its column in every table of set-ups.

  bool operator==(const GeneralJob&) const = default;
};

/// What a machine needs between two jobs. It may run at any time between them.
struct Setup {
  Time time = 0;
  Cost cost = 0;
};

/// Set-ups by family. Entry [before * families + after] is from one family to another.
struct SetupTable {
  std::uint32_t families = 0;
  std::vector<Time> time;
  std::vector<Cost> cost{};   ///< Empty: none.
  std::vector<Time> first{};  ///< For each family, before a machine's first job. Empty: none.
};

struct Machine {
  std::vector<Time> p{};    ///< Each job's duration here, or kBarred. Empty: the jobs' own.
  Time available_from = 0;  ///< Its first set-up starts no earlier.
  /// Which of the problem's tables it has, if the problem has any.
  std::optional<std::uint32_t> setups = 0;
};

/// What MEGA and the batch evaluator give a row in place of its cost. A row's *miss* is the least
/// time by which its jobs pass their latest ends, in all, plus `barred` for each job on a barred
/// machine. Without a miss the score is the cost. With one it is above every cost, and orders rows
/// by their miss, and then by as many leading bits of their cost as there is room for.
struct Scoring {
  static constexpr Cost kLeastWithMiss = kCostLimit / 2;

  [[nodiscard]] constexpr Cost score(Cost cost, Time miss) const {
    return miss == 0 ? cost : kLeastWithMiss + (miss << cost_bits) + (cost >> dropped_bits);
  }
  [[nodiscard]] constexpr Time miss_in(Cost score) const {
    return score < least_with_miss ? 0 : (score - least_with_miss) >> cost_bits;
  }

  Cost least_with_miss = kCostLimit;  ///< kLeastWithMiss if the problem has hard limits.
  Time barred = 0;                    ///< No job can pass its latest end by more.
  std::uint32_t cost_bits = 0;
  std::uint32_t dropped_bits = 0;
};

/// Jobs for parallel machines, which may differ and may stand idle. It costs the jobs' earliness
/// and tardiness, and the set-ups. A GeneralProblem is always valid, but may have no schedule.
class GeneralProblem {
 public:
  /// All throw InputError, naming the job, machine or table and the field, or the limit.
  GeneralProblem(std::vector<GeneralJob> jobs, std::vector<Machine> machines,
                 std::vector<SetupTable> setups = {});
  /// On identical machines.
  explicit GeneralProblem(std::vector<GeneralJob> jobs, std::uint32_t machines = 1);
  explicit GeneralProblem(const DatedProblem& problem);
  explicit GeneralProblem(const Problem& problem);

  /// Each job's `p` is its shortest duration on any machine.
  [[nodiscard]] const std::vector<GeneralJob>& jobs() const { return jobs_; }
  [[nodiscard]] std::size_t size() const { return jobs_.size(); }
  [[nodiscard]] std::uint32_t machines() const {
    return static_cast<std::uint32_t>(machines_.size());
  }
  /// Its `setups` is empty if it has none.
  [[nodiscard]] const Machine& machine(std::uint32_t number) const { return machines_[number]; }
  [[nodiscard]] const std::vector<SetupTable>& setup_tables() const { return setups_; }

  [[nodiscard]] bool allows(std::uint32_t machine, JobIndex job) const {
    return machines_[machine].p.empty() || machines_[machine].p[job] != kBarred;
  }
  /// On a barred machine, the job's shortest.
  [[nodiscard]] Time duration(std::uint32_t machine, JobIndex job) const {
    const std::vector<Time>& own = machines_[machine].p;
    return own.empty() || own[job] == kBarred ? jobs_[job].p : own[job];
  }
  /// Without `previous`, `job` is the machine's first.
  [[nodiscard]] Setup setup(std::uint32_t machine, std::optional<JobIndex> previous,
                            JobIndex job) const;

  [[nodiscard]] Features features() const { return features_; }
  /// No job of a best timing ends later than this.
  [[nodiscard]] Time horizon() const { return horizon_; }
  [[nodiscard]] const Scoring& scoring() const { return scoring_; }
  /// A row is a permutation of this many numbers. Those from size() on end a machine's sequence.
  [[nodiscard]] std::size_t row_length() const { return size() + machines() - 1; }

  /// The cost by the definition. Throws InputError naming a job that is missing or repeated, on no
  /// machine or a barred one, too early or too late, or if the cost does not fit 64 bits.
  [[nodiscard]] Cost cost_of(std::span<const Assignment> assignments) const;
  /// The row's jobs, by start and then by machine, at the earliest of the times that cost least. A
  /// job that has to pass its latest end does so by as little as it can. Throws InputError if `row`
  /// is no permutation.
  [[nodiscard]] std::vector<Assignment> best_timing(std::span<const JobIndex> row) const;

 private:
  std::vector<GeneralJob> jobs_;
  std::vector<Machine> machines_;
  std::vector<SetupTable> setups_;
  Features features_;
  Time horizon_ = 0;
  Scoring scoring_;
};

struct GeneralRecipe {
  std::size_t n = 1;
  std::uint32_t machines = 1;
  bool windows = false;
  bool releases = false;
  /// Machines have speeds and times from which they are available, and some are barred to a job.
  bool machines_differ = false;
  std::uint32_t families = 0;  ///< With set-up times and costs between them.
  bool latest_ends = false;    ///< For a third of the jobs. Some schedule meets them all.
};

/// Seeded jobs, with due dates spread over 1.1 times the work of one machine.
GeneralProblem generate_general_problem(const GeneralRecipe& recipe, std::uint64_t seed);

}  // namespace mega
