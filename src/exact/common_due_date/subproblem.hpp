#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "exact/common_due_date/job_types.hpp"

namespace mega::exact::common {

/// Undecided jobs of one type, or the undecided time units of the straddler.
struct Item : JobType {
  Cost early_cost;  ///< What one such job adds if early, given the decided jobs.
  Cost tardy_cost;
  TypeIndex type;
  double
      fraction;  ///< The early fraction in the last relaxation, and the next one's starting point.
};

/// How many of an item are early.
struct CountRange {
  Count least;
  Count most;

  bool operator==(const CountRange&) const = default;
};

/// A limit on how many of the open long jobs are early. The relaxation puts a price on it.
struct LongJobs {
  [[nodiscard]] bool includes(const Item& item) const { return item.p >= least_length; }

  Time least_length = kCostLimit;
  CountRange early{0, kMaxJobs};
  Cost price = 0;  ///< Of one more early long job. Above 0 it prices `early.most`, else the least.
};

/// A set of V-shaped schedules: a node of the search. With z jobs of an item early and t tardy, the
/// cost is exactly
///
///   constant + Σ (z·early_cost + t·tardy_cost + αp·z(z − 1)/2 + βp·t(t + 1)/2)
///            + Σ over i before j in `items`   of zᵢpᵢ·zⱼαⱼ
///            + Σ over i before j in `by_beta` of tᵢpᵢ·tⱼβⱼ.
///
/// `capacity` is the time before the due date that decided jobs have left. Without a straddler, a
/// job ends at the due date and Σ zp ≤ capacity. A straddler is modelled as an item of p jobs of
/// length 1 and no rates that comes first in both orders, so its early count is its position. The
/// schedule then starts at 0, and Σ zp = capacity.
struct Subproblem {
  /// The `type` of a straddler's time units.
  static constexpr TypeIndex kStraddling = std::numeric_limits<TypeIndex>::max();

  /// All schedules in which a job ends at the due date.
  static Subproblem whole(const JobTypes& job_types);

  /// The schedules within one range for each item; nothing if none of them fits the capacity.
  [[nodiscard]] std::optional<Subproblem> restricted(std::vector<CountRange> ranges) const;
  /// The same without the check of capacity, for a subproblem whose straddler is yet to be chosen.
  [[nodiscard]] Subproblem decided(std::span<const CountRange> ranges) const;
  /// The schedules from time 0 in which a job of item `index` straddles the due date.
  [[nodiscard]] std::optional<Subproblem> straddled_by(std::size_t index) const;

  [[nodiscard]] std::vector<CountRange> full_ranges() const;
  /// The sequence with `early` of each item early.
  [[nodiscard]] Partition partition(std::span<const Count> early, std::size_t types) const;
  [[nodiscard]] bool has_open_straddler() const {
    return !items.empty() && items.front().type == kStraddling;
  }

  Cost constant = 0;
  Time capacity = 0;
  bool fills_capacity = false;
  std::optional<TypeIndex> straddler;
  LongJobs long_jobs;
  std::vector<Item> items;
  std::vector<std::uint32_t> by_beta;

 private:
  /// Jobs decided to be early: a linked list that a node shares with its ancestors.
  struct FixedEarly {
    std::vector<std::pair<TypeIndex, Count>> early;
    std::shared_ptr<const FixedEarly> before;
  };

  /// Narrows the ranges until each count in them can meet the capacity. False if none can.
  [[nodiscard]] bool fit_to_capacity(std::vector<CountRange>& ranges) const;
  void drop_empty_items();

  std::shared_ptr<const FixedEarly> fixed_early_;
  Rate decided_alpha_ = 0;  ///< Of the decided early jobs.
  Rate decided_beta_ = 0;   ///< Of the decided tardy jobs.
};

}  // namespace mega::exact::common
