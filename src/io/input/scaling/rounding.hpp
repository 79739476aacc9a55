#pragma once

#include <optional>
#include <string>

#include "io/input/jobs/job_list.hpp"

namespace mega {

/// Rounds a list's numbers, and keeps account of by how much.
class Rounding {
 public:
  /// `due_date` replaces the list's own. Both must outlive this.
  Rounding(JobList& list, std::optional<Decimal>& due_date) : list_(list), due_date_(due_date) {}

  /// Whether a number is like 0.30000000000000004: a short one, but for a double's last digits.
  static bool has_noise(const JobList& list);
  void drop_noise();
  /// Drops as few decimals as keep the worst-case cost below its limit. `h` replaces the due dates.
  void fit_limit(const std::optional<Decimal>& h);
  /// Says so, if anything has changed.
  [[nodiscard]] Notes notes() const;

 private:
  enum Kind : std::uint8_t { kDuration, kRate, kDate, kCost };

  template <class Change>
  void change_all(Change change);

  JobList& list_;
  std::optional<Decimal>& due_date_;
  std::string decimals_kept_;
  double largest_change_ = 0;
  double largest_share_ = 0;
  std::string largest_example_;
};

}  // namespace mega
