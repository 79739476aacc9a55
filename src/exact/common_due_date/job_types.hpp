#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "mega/problem.hpp"
#include "mega/schedule.hpp"

namespace mega::exact::common {

using Count = std::int64_t;
using TypeIndex = std::uint32_t;

/// Jobs with equal data. Only how many of them are early matters, which removes their symmetry.
struct JobType : Job {
  Count count;
};

/// Which jobs are early, which determines a V-shaped sequence.
struct Partition {
  std::vector<Count> early;            ///< How many of each type.
  std::optional<TypeIndex> straddler;  ///< One job of this type spans the due date.
};

/// The problem with equal jobs grouped into types, and with times and rates divided by their
/// greatest common divisors. A bound is rounded up to a whole cost, which gains most in these
/// units.
class JobTypes {
 public:
  explicit JobTypes(const Problem& problem);

  /// By falling α/p: the early side from the due date outwards.
  [[nodiscard]] const std::vector<JobType>& types() const { return types_; }
  /// By falling β/p. Where either ratio ties, the two orders agree.
  [[nodiscard]] const std::vector<TypeIndex>& by_beta() const { return by_beta_; }
  [[nodiscard]] Time due_date() const { return due_date_; }
  [[nodiscard]] Time total_time() const { return total_time_; }
  /// Where the jobs are short or else long and about alike, the shortest long one. Else kCostLimit.
  [[nodiscard]] Time least_long_length() const;
  /// What a cost of 1 here is in the problem's units.
  [[nodiscard]] Cost cost_unit() const { return time_unit_ * rate_unit_; }

  /// At its best start time, in O(types).
  [[nodiscard]] Cost cost(const Partition& partition) const;
  /// In the problem's units.
  [[nodiscard]] Schedule schedule(const Partition& partition) const;

 private:
  /// Calls visit(type index, count) for the sequence's runs of equal jobs, until it returns false.
  template <class Visit>
  void for_each_run(const Partition& partition, Visit visit) const;
  [[nodiscard]] Time best_start(const Partition& partition) const;

  Time time_unit_;
  Rate rate_unit_ = 0;
  Time due_date_;
  Time due_date_surplus_;  ///< How far the problem's due date lies beyond Σp.
  Time total_time_;
  Rate total_beta_;
  std::vector<JobType> types_;
  std::vector<TypeIndex> by_beta_;
  std::vector<JobIndex> jobs_;  ///< The jobs of type 0, then those of type 1, and so on.
};

}  // namespace mega::exact::common
