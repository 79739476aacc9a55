#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace mega {

using Time = std::int64_t;
using Rate = std::int64_t;  ///< Cost for one unit of time.
using Cost = std::int64_t;

inline constexpr std::size_t kMaxJobs = 2'000'000;

/// Σ max(α, β) × max(Σp, d) must stay below this, so that no cost can overflow.
inline constexpr Cost kCostLimit = Cost{1} << 62;

struct Job {
  Time p = 0;      ///< Processing time, above 0.
  Rate alpha = 0;  ///< Earliness rate, 0 or more.
  Rate beta = 0;   ///< Tardiness rate, 0 or more.

  bool operator==(const Job&) const = default;
};

/// Jobs for one machine and their common due date. A Problem is always valid.
class Problem {
 public:
  /// Throws InputError, naming the job and the field.
  Problem(std::vector<Job> jobs, Time due_date);

  [[nodiscard]] const std::vector<Job>& jobs() const { return jobs_; }
  [[nodiscard]] std::size_t size() const { return jobs_.size(); }
  [[nodiscard]] Time due_date() const { return due_date_; }
  [[nodiscard]] Time total_time() const { return total_time_; }
  [[nodiscard]] Rate total_alpha() const { return total_alpha_; }
  [[nodiscard]] Rate total_beta() const { return total_beta_; }

 private:
  std::vector<Job> jobs_;
  Time due_date_;
  Time total_time_ = 0;
  Rate total_alpha_ = 0;
  Rate total_beta_ = 0;
};

/// Biskup and Feldmann's job set number k of size n, as in the OR-Library, for any n and k.
std::vector<Job> benchmark_jobs(std::size_t n, std::uint32_t k);

}  // namespace mega
