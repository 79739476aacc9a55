#include "io/input/jobs/job_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/input/jobs/job_rows.hpp"
#include "io/input/tables/row_kinds.hpp"
#include "io/input/tables/summary_rows.hpp"
#include "io/input/tables/table_layout.hpp"
#include "io/text/strings.hpp"
#include "mega/problem.hpp"

namespace mega {
namespace {

/// Goes once through the rows below the header, and offers those of job set k.
class TableWalk {
 public:
  TableWalk(const TableLayout& layout, std::uint32_t k, const JobRows::Visit& visit)
      : layout_(layout), rows_(layout.rows), k_(k), visit_(visit) {
    advance();
    if (layout.width() > 1 && lone_count(row_) && (layout.header.empty() || layout.width() > 2)) {
      walk_counted_sets();
    } else {
      walk_all_rows();
    }
  }

  [[nodiscard]] std::size_t sets() const { return sets_; }

  [[nodiscard]] Notes notes() const {
    Notes notes;
    if (comments_) notes.note("comments and repeated headers are skipped: " + comments_.text());
    if (headings_)
      notes.warn("rows that hold nothing but one text are skipped: " + headings_.text());
    if (unnamed_) notes.note("cells to the right of the header are ignored, in " + unnamed_.text());
    return notes;
  }

 private:
  void advance() {
    const auto repeats_header = [&] {
      return std::ranges::equal(row_, layout_.header, {}, &Cell::text, &Cell::text);
    };
    while (rows_.next(row_) && (is_comment(row_) || repeats_header()))
      comments_.add([&] { return this_row(); });
  }

  void walk_all_rows() {
    bool any_job = false;
    for (; !row_.empty(); advance()) {
      if (is_heading()) {
        headings_.add([&] { return fmt::format("{} ({})", this_row(), cited(row_.back().text)); });
        continue;
      }
      any_job = true;
      check_shape();
      visit_(layout_.columns, row_);
    }
    if (!any_job) fail_here("there are no jobs below the header");
    if (short_row_ && numbers_follow_) {
      rows_.places().fail(*short_row_,
                          "this row has fewer cells than the others, so one may be missing; fill "
                          "it in or add its separator");
    }
    sets_ = 1;
  }

  /// Such as "Week 52" between the jobs, or a signature below them.
  bool is_heading() {
    return !layout_.header.empty() && layout_.width() > 1 && rows_.separator() != ' ' &&
           !ends_within_row() && is_title(row_, rows_.separator()) &&
           row_.size() - 1 != layout_.columns.index(Role::kP);
  }

  /// [number of sets] then, for each set, n and its n rows.
  void walk_counted_sets() {
    std::optional<std::uint64_t> promised;
    if (Row second; Table(rows_).next(second) && lone_count(second)) {
      promised = lone_count(row_);
      advance();
    }
    while (!row_.empty()) {
      if (sets_ == promised)
        fail_here(fmt::format("the file says that it has {} job sets, and more follows", sets_));
      walk_set(++sets_ == k_);
    }
    if (promised && sets_ < *promised) {
      fail_here(fmt::format(
          "the count is wrong, or the file is truncated: it ends after {} of its {} job sets",
          sets_, *promised));
    }
  }

  void walk_set(bool keep) {
    const std::optional<std::uint64_t> n = lone_count(row_);
    if (!n) fail_here("there are more rows than the job count above them says");
    if (*n == 0) fail_here("the job count is 0");
    if (*n > kMaxJobs) fail_here(too_many_jobs());
    advance();
    for (std::uint64_t job = 0; job < *n; ++job, advance()) {
      if (row_.empty())
        fail_here(fmt::format(
            "the count is wrong, or the file is truncated: it ends after {} of {} jobs", job, *n));
      if (lone_count(row_) || (!keep && row_.size() < layout_.width())) {
        fail_here(fmt::format("job {} of {} is missing{}: this row has too few numbers", job + 1,
                              *n, ends_within_row() ? " or truncated" : ""));
      }
      check_shape();
      if (keep) visit_(layout_.columns, row_);
    }
  }

  /// Also gives the row a cell for each column.
  void check_shape() {
    const std::size_t width = layout_.width();
    if (row_.size() > width && rows_.reader() == nullptr && !layout_.header.empty()) {
      unnamed_.add([&] { return this_row(); });  // A sheet's cells cannot have slipped.
    } else if (row_.size() > width) {
      rows_.places().fail(
          row_[width].offset,
          fmt::format("this row has {} cells and the {} has {}{}", row_.size(),
                      layout_.header.empty() ? "list of columns" : "header", width,
                      rows_.separator() == ',' ? "; a comma within a number or a name is ambiguous "
                                                 "unless the cell is in quotation marks"
                                               : ""));
    }
    for (std::size_t column = 0; layout_.header.empty() && column < row_.size() &&
                                 layout_.columns.headings()[column].role == Role::kUnknown;
         ++column) {
      if (is_filled(row_[column]))
        fail_here("this row has a cell in a column that the first job leaves empty");
    }
    const RowReader* const reader = rows_.reader();
    if (reader != nullptr) watch_for_a_lost_cell(*reader);
    const Cell absent{{},
                      reader != nullptr ? reader->offset() - (ends_within_row() ? 0 : 1) : 0,
                      ends_within_row() ? Cell::kCutOff : Cell::kText};
    while (row_.size() < width)
      row_.push_back(reader != nullptr ? absent : Cell{{}, row_.back().offset + 1});
  }

  /// A lost cell pulls the next column's number into the last one that a job needs.
  void watch_for_a_lost_cell(const RowReader& reader) {
    std::size_t next = 0;
    for (const Role role : {Role::kP, Role::kAlpha, Role::kBeta, Role::kWeight})
      next = std::max(next, layout_.columns.index(role).value_or(0) + 1);
    if (!short_row_ && row_.size() >= next && reader.cells_written() < layout_.width() &&
        label_of(row_.front().text) == RowLabel::kJob)
      short_row_ = row_.front().offset;
    numbers_follow_ = numbers_follow_ || (next < row_.size() && holds_number(row_[next]));
  }

  /// The file ends without ending this row's line.
  bool ends_within_row() {
    const RowReader* const reader = rows_.reader();
    return reader != nullptr && reader->text().content[reader->offset() - 1] != '\n';
  }

  [[nodiscard]] std::string this_row() const { return rows_.places().row(row_.front().offset); }

  [[noreturn]] void fail_here(const std::string& cause) {
    if (row_.empty() && rows_.reader() == nullptr) rows_.places().fail(cause);
    rows_.places().fail(row_.empty() ? rows_.reader()->offset() : row_.front().offset, cause);
  }

  const TableLayout& layout_;
  Table rows_;
  std::uint32_t k_;
  const JobRows::Visit& visit_;
  Row row_;
  std::size_t sets_ = 0;
  std::optional<std::size_t> short_row_;
  bool numbers_follow_ = false;
  Mentions comments_;
  Mentions headings_;
  Mentions unnamed_;
};

}  // namespace

JobList read_job_table(std::span<const Table> readings, const ReadOptions& options) {
  const TableLayout layout = find_layout(readings, options.columns);
  std::size_t sets = 0;
  Notes notes = layout.notes;
  const auto for_each = [&](const JobRows::Visit& visit) {
    const TableWalk walk(layout, options.k, visit);
    sets = walk.sets();
    notes.add_all(walk.notes());
    require_job_set(layout.rows.places().table, options.k, sets);
  };
  JobList list = read_job_rows({.for_each = for_each,
                                .places = layout.rows.places(),
                                .semicolons = layout.rows.separator() == ';',
                                .has_header = !layout.header.empty()},
                               options);
  list.sets = sets;
  notes.add_all(list.notes);
  list.notes = std::move(notes);
  return list;
}

}  // namespace mega
