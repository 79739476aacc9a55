#pragma once

#include <memory>
#include <optional>

#include "io/input/jobs/job_rows.hpp"
#include "io/input/review/job_grid.hpp"

namespace mega {

/// A file's rows once their columns are settled: joined with any items, and reviewed by their
/// cells. Rows without one header, or too many to keep, go by their names alone. Throws InputError.
class ReviewedRows {
 public:
  ReviewedRows(const JobRows& given, const ReadOptions& options);
  ReviewedRows(const ReviewedRows&) = delete;
  ReviewedRows& operator=(const ReviewedRows&) = delete;
  ~ReviewedRows() = default;

  [[nodiscard]] const JobRows& rows() const { return rows_; }
  [[nodiscard]] const Notes& notes() const { return notes_; }
  [[nodiscard]] bool p_holds_setup() const { return p_holds_setup_; }

  /// For each row that becomes a job, in order.
  void keep_own_cells(std::size_t row);
  /// Of those rows, as they were written. Null if they are not kept. It uses the rows up.
  std::shared_ptr<const OwnColumns> own_columns(std::optional<std::size_t> taken_as_id);

 private:
  bool load();
  void review();
  void stream();
  /// Sets aside the roles that the options leave without use, and checks that none is missing.
  void settle(Columns& columns) const;
  void inspect(const Columns& columns, std::span<const Row> rows) const;

  const JobRows& given_;
  const ReadOptions& options_;
  JobRows rows_;
  JobGrid grid_;
  Row own_header_;  ///< Empty if the grid lacks some rows.
  std::vector<std::size_t> kept_;
  Notes notes_;
  bool p_holds_setup_ = false;
};

}  // namespace mega
