#pragma once

#include <string>
#include <vector>

#include "io/input/jobs/job_list.hpp"
#include "io/input/jobs/job_rows.hpp"

namespace mega {

/// Collects the jobs' ids. Without a column for them, the first column of unknown meaning serves if
/// it tells the jobs apart.
class JobIds {
 public:
  explicit JobIds(const JobRows& rows) : rows_(rows) {}

  void add(const Columns& columns, const Row& row);
  /// For a row that is left out. The jobs after it keep their numbers.
  void skip() { ++skipped_; }
  /// Throws InputError for a missing or repeated id, unless the column's name allows that.
  JobNames finish(Notes& notes);
  /// The column that served without being named as the ids.
  [[nodiscard]] std::optional<std::size_t> stand_in() const { return stand_in_; }
  [[nodiscard]] bool has_repeats() const { return has_repeats_; }

 private:
  void make_unique(Notes& notes);

  const JobRows& rows_;
  JobNames names_;
  std::vector<std::size_t> offsets_;
  std::optional<std::size_t> stand_in_;
  std::vector<std::size_t> numbers_;  ///< Each job's place among the rows, from 1.
  std::size_t skipped_ = 0;
  bool may_repeat_ = true;
  bool has_steps_ = false;  ///< A column numbers the steps of each order.
  bool has_repeats_ = false;
};

}  // namespace mega
