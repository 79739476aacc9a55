#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "mega/problem.hpp"
#include "mega/schedule.hpp"

namespace mega::exact {

using Count = std::int64_t;
using TypeIndex = std::uint32_t;

/// Jobs with equal data. Only how many of them are early matters, which removes their symmetry.
struct JobType : Job {
  Count count;
};

/// A V-shaped sequence.
struct Sides {
  std::vector<Count> early;            ///< For each type.
  std::optional<TypeIndex> straddler;  ///< One job of this type lies between the sides.
};

/// The problem as the exact search sees it: by job type, and in the coarsest units that keep every
/// number whole, so that a bound rounds up as far as it can.
class Catalogue {
 public:
  explicit Catalogue(const Problem& problem);

  /// By falling α/p: the early side from the due date outwards.
  [[nodiscard]] const std::vector<JobType>& types() const { return types_; }
  /// By falling β/p. Where either ratio ties, the two orders agree.
  [[nodiscard]] const std::vector<TypeIndex>& by_beta() const { return by_beta_; }
  [[nodiscard]] Time due_date() const { return due_date_; }
  [[nodiscard]] Time total_time() const { return total_time_; }
  /// One of its costs, in the problem's units.
  [[nodiscard]] Cost cost_unit() const { return time_unit_ * rate_unit_; }

  /// At its best start time, in O(types).
  [[nodiscard]] Cost cost(const Sides& sides) const;
  /// In the problem's units.
  [[nodiscard]] Schedule schedule(const Sides& sides) const;

 private:
  /// Calls visit(type index, count) for the sequence's runs of equal jobs, until it returns false.
  template <class Visit>
  void for_each_run(const Sides& sides, Visit visit) const;
  [[nodiscard]] Time best_start(const Sides& sides) const;

  Time time_unit_;
  Rate rate_unit_ = 0;
  Time due_date_;
  Time lead_time_;  ///< By how much the problem's due date lies beyond all its work.
  Time total_time_;
  Rate total_beta_;
  std::vector<JobType> types_;
  std::vector<TypeIndex> by_beta_;
  std::vector<JobIndex> jobs_;  ///< Type after type.
};

}  // namespace mega::exact
