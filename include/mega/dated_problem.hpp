#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "mega/problem.hpp"
#include "mega/schedule.hpp"

namespace mega {

inline constexpr std::uint32_t kMaxMachines = 4096;

/// A job with dates of its own. It is on time if it ends from `due_from` to `due`.
struct DatedJob {
  Time p = 0;      ///< Processing time, above 0.
  Rate alpha = 0;  ///< Earliness rate, 0 or more.
  Rate beta = 0;   ///< Tardiness rate, 0 or more.
  Time due = 0;
  Time due_from = due;
  Time release = 0;  ///< Its earliest start.

  bool operator==(const DatedJob&) const = default;
};

/// Such jobs for identical machines, which may stand idle. A DatedProblem is always valid.
class DatedProblem {
 public:
  /// Throws InputError, naming the job and the field, or the limit.
  explicit DatedProblem(std::vector<DatedJob> jobs, std::uint32_t machines = 1);

  [[nodiscard]] const std::vector<DatedJob>& jobs() const { return jobs_; }
  [[nodiscard]] std::size_t size() const { return jobs_.size(); }
  [[nodiscard]] std::uint32_t machines() const { return machines_; }
  /// A row is a permutation of this many numbers. Those from size() on end a machine's sequence.
  [[nodiscard]] std::size_t row_length() const { return size() + machines_ - 1; }

 private:
  std::vector<DatedJob> jobs_;
  std::uint32_t machines_;
};

struct DatedRecipe {
  std::size_t n = 1;
  std::uint32_t machines = 1;
  bool windows = false;
  bool releases = false;
};

/// Seeded jobs, with due dates spread over 1.1 times the work of one machine.
DatedProblem generate_dated_problem(const DatedRecipe& recipe, std::uint64_t seed);

/// Where and when a job runs. Jobs and machines are numbered from 0.
struct Assignment {
  JobIndex job = 0;
  std::uint32_t machine = 0;
  Time start = 0;

  bool operator==(const Assignment&) const = default;
};

/// The cost by the definition. Throws InputError naming a job that is missing or repeated, is on no
/// machine, starts before its release or overlaps another, or if the cost does not fit 64 bits.
Cost cost_of_assignments(const DatedProblem& problem, std::span<const Assignment> assignments);

/// The row's jobs, by start and then by machine, at the earliest of the times that cost least.
/// Throws InputError if `row` is no permutation.
std::vector<Assignment> best_timing(const DatedProblem& problem, std::span<const JobIndex> row);

}  // namespace mega
