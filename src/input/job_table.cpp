#include "input/job_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "input/table_layout.hpp"
#include "mega/problem.hpp"
#include "text/cell_number.hpp"
#include "text/strings.hpp"

namespace mega {
namespace {

bool is_plain_integer(const std::string& id) {
  const std::optional<Decimal> number = Decimal::parse(id);
  return number && number->places == 0 && number->digits >= 0 && id.size() < 16 &&
         number->text() == id;
}

class TableReader {
 public:
  explicit TableReader(const Text& text) : text_(text), layout_(find_layout(text)) {}

  JobList read(std::uint32_t k) {
    advance();
    const bool counted = !layout_.has_header && lone_count(row_);
    list_.sets = counted ? read_counted_sets(k) : read_all_rows();
    if (k > list_.sets) return std::move(list_);
    settle_ambiguous_cells();
    refuse_a_totals_row();
    read_dates();
    check_ids();
    return std::move(list_);
  }

 private:
  struct Ambiguity {
    std::size_t job;
    Field field;
    Cell cell;
  };

  void check_ids() {
    std::vector<std::string>& ids = list_.names.ids;
    if (std::count(ids.begin(), ids.end(), "") == std::ssize(ids)) ids.clear();
    if (const auto blank = std::find(ids.begin(), ids.end(), ""); blank != ids.end()) {
      text_.fail(offsets_[static_cast<std::size_t>(blank - ids.begin())],
                 "the job's id is missing");
    }
    if (const auto repeat = list_.names.first_repeat()) {
      const auto [job, earlier] = *repeat;
      text_.fail(offsets_[job],
                 fmt::format("the id {} is repeated; line {} has it too", cited(list_.names(job)),
                             text_.line_of(offsets_[earlier])));
    }
    list_.names.numeric = std::all_of(ids.begin(), ids.end(), is_plain_integer);
  }

  void advance() {
    while (layout_.rows.next(row_) && is_comment(row_)) {
    }
  }

  std::size_t read_all_rows() {
    if (row_.empty()) text_.fail(text_.content.size(), "there are no jobs below the header");
    refuse_too_many_rows();
    for (; !row_.empty(); advance()) add_job();
    if (short_row_ && numbers_follow_) {
      text_.fail(*short_row_,
                 "this row has fewer cells than the others, so one may be missing; fill it in or "
                 "add its separator");
    }
    return 1;
  }

  /// Before any memory is taken for them.
  void refuse_too_many_rows() const {
    if (text_.line_of(text_.content.size()) <= kMaxJobs) return;
    RowReader rows = layout_.rows;
    Row row;
    for (std::size_t count = 1; rows.next(row);) {
      if (!is_comment(row) && ++count > kMaxJobs) text_.fail(row.front().offset, too_many_jobs());
    }
  }

  /// [number of sets] then, for each set, n and its n rows.
  std::size_t read_counted_sets(std::uint32_t k) {
    RowReader ahead = layout_.rows;
    std::optional<std::uint64_t> promised;
    if (Row second; ahead.next(second) && lone_count(second)) {
      promised = lone_count(row_);
      advance();
    }
    std::size_t sets = 0;
    while (!row_.empty()) {
      if (sets == promised)
        fail_here(fmt::format("the file says that it has {} job sets, and more follows", sets));
      read_set(++sets == k);
    }
    if (promised && sets < *promised) {
      fail_here(fmt::format("the file is truncated: it ends after {} of its {} job sets", sets,
                            *promised));
    }
    return sets;
  }

  void read_set(bool keep) {
    const std::optional<std::uint64_t> n = lone_count(row_);
    if (!n) fail_here("there are more rows than the job count above them says");
    if (*n == 0) fail_here("the job count is 0");
    if (*n > kMaxJobs) fail_here(too_many_jobs());
    advance();
    for (std::uint64_t job = 0; job < *n; ++job, advance()) {
      if (row_.empty())
        fail_here(fmt::format("the file is truncated: it ends after {} of {} jobs", job, *n));
      if (lone_count(row_)) {
        fail_here(
            fmt::format("job {} of {} is missing or truncated: this row has one number, not three",
                        job + 1, *n));
      }
      keep ? add_job() : check_width();
    }
  }

  [[noreturn]] void fail_here(const std::string& cause) const {
    text_.fail(row_.empty() ? text_.content.size() : row_.front().offset, cause);
  }

  void check_width() {
    if (row_.size() > layout_.width) {
      text_.fail(row_[layout_.width].offset,
                 fmt::format("this row has {} cells and the {} has {}{}", row_.size(),
                             layout_.has_header ? "header" : "first job", layout_.width,
                             layout_.rows.separator() == ','
                                 ? "; a comma within a number or a name is ambiguous unless the "
                                   "cell is in quotation marks"
                                 : ""));
    }
    for (const Field field : {kP, kAlpha, kBeta}) {
      const std::size_t column = layout_.fields[field];
      if (column < row_.size() && !row_[column].text.empty()) continue;
      const std::size_t line_end =
          std::min(text_.content.find('\n', row_.back().offset), text_.content.size());
      const bool last = column >= row_.size() && line_end == text_.content.size();
      text_.fail(column < row_.size() ? row_[column].offset : line_end,
                 fmt::format("{} is missing{}", kFieldNames[field],
                             last ? "; is the file truncated?" : ""));
    }
    // A lost cell pulls the next column's number into the last field.
    const std::size_t next = *std::max_element(layout_.fields.begin(), layout_.fields.end()) + 1;
    if (next < layout_.width && layout_.rows.cells_written() < layout_.width && !short_row_)
      short_row_ = row_.front().offset;
    numbers_follow_ =
        numbers_follow_ || (next < row_.size() && CellNumber(row_[next].text).is_number());
  }

  void add_job() {
    const Cell no_cell{{}, row_.front().offset};
    const auto optional_cell = [&](std::optional<std::size_t> column) -> const Cell& {
      return column && *column < row_.size() ? row_[*column] : no_cell;
    };
    check_width();
    const auto margin = static_cast<std::ptrdiff_t>(
        layout_.has_header ? 0 : layout_.id.value_or(layout_.fields[kP]));
    if (std::any_of(row_.begin(), row_.begin() + margin,
                    [](const Cell& cell) { return !cell.text.empty(); })) {
      fail_here("this row has a cell in a column that the first job leaves empty");
    }
    auto& job = list_.jobs.emplace_back();
    for (const Field field : {kP, kAlpha, kBeta})
      job[field] = read_field(field, row_[layout_.fields[field]]);

    const Cell& id = optional_cell(layout_.id);
    if (layout_.id) list_.names.ids.push_back(id.text);
    offsets_.push_back(id.offset);
    for (const Date date : kDates) {
      if (layout_.dates[date]) date_cells_[date].push_back(optional_cell(layout_.dates[date]));
    }
  }

  Decimal read_field(Field field, const Cell& cell) {
    const CellNumber number(cell.text);
    if (!number.is_number())
      text_.fail(cell.offset,
                 fmt::format("{} is not a number: {}", kFieldNames[field], cited(cell.text)));
    if (number.is_ambiguous()) {
      ambiguous_.push_back({list_.jobs.size() - 1, field, cell});
      return {};
    }
    saw_point_ |= !number.with_comma;
    saw_comma_ |= !number.with_point;
    return checked(field, cell, number.reading());
  }

  [[nodiscard]] Decimal checked(Field field, const Cell& cell, const std::string& spelling) const {
    const std::optional<Decimal> value = Decimal::parse(spelling);
    if (!value) text_.fail(cell.offset, too_many_digits(kFieldNames[field], cell.text));
    if (const auto fault = field_fault(field, *value)) text_.fail(cell.offset, *fault);
    return *value;
  }

  /// The file's other numbers decide. With none that do, a point is a decimal point, except among
  /// semicolons, which mark a place where it separates thousands.
  [[nodiscard]] std::optional<std::string> reading_of(const Cell& cell) const {
    const CellNumber number(cell.text);
    if (!number.is_ambiguous()) return number.reading();
    if (saw_point_ != saw_comma_) return saw_point_ ? number.with_point : number.with_comma;
    const bool plain =
        !saw_comma_ && layout_.rows.separator() != ';' && cell.text.find(',') == std::string::npos;
    return plain ? number.with_point : std::nullopt;
  }

  static std::string ambiguity(const char* what, const Cell& cell) {
    const CellNumber number(cell.text);
    return fmt::format(
        "{} is ambiguous: {} could be {} or {}; write it without a thousands separator, or with "
        "one more decimal",
        what, cited(cell.text), number.with_point.value_or(""), number.with_comma.value_or(""));
  }

  void settle_ambiguous_cells() {
    for (const auto& [job, field, cell] : ambiguous_) {
      const std::optional<std::string> reading = reading_of(cell);
      if (!reading) text_.fail(cell.offset, ambiguity(kFieldNames[field], cell));
      list_.jobs[job][field] = checked(field, cell, *reading);
    }
  }

  /// A fault in the due dates counts only if they are needed, since the config may replace them.
  void read_dates() {
    for (const Date date : kDates) {
      for (std::size_t job = 0; job < date_cells_[date].size(); ++job) {
        const Cell& cell = date_cells_[date][job];
        if (cell.text.empty()) continue;
        const std::optional<Decimal> value = Decimal::parse(reading_of(cell).value_or(""));
        if (value && value->digits >= 0) {
          list_.set_date(job, date, *value);
        } else if (date == kRelease) {
          text_.fail(cell.offset, date_fault(date, cell));
        } else if (list_.due_date_fault.empty()) {
          list_.due_date_fault =
              fmt::format("{}: {}", text_.place(cell.offset), date_fault(date, cell));
        }
      }
    }
    list_.settle_dates(
        [&](std::size_t job, Date date) { return text_.place(date_cells_[date][job].offset); });
  }

  static std::string date_fault(Date date, const Cell& cell) {
    if (CellNumber(cell.text).is_ambiguous()) return ambiguity(kDateWords[date], cell);
    return fmt::format("{} {} is not a time from the start, 0 or more, in the units of p",
                       kDateWords[date], cited(cell.text));
  }

  void refuse_a_totals_row() const {
    const auto& jobs = list_.jobs;
    const auto is_sum = [&](Field field) {
      const double sum =
          std::accumulate(jobs.begin(), jobs.end() - 1, 0.0,
                          [&](double so_far, auto& job) { return so_far + job[field].value(); });
      return std::abs(sum - jobs.back()[field].value()) <= 1e-9 * sum;
    };
    const std::string name = lower_case(list_.names(jobs.size() - 1));
    const bool named = name.find("total") != std::string::npos || name.starts_with("sum") ||
                       name.starts_with("gesamt");
    const bool adds_up = named ? jobs.size() > 1 && is_sum(kP)
                               : layout_.has_header && jobs.size() > 5 && is_sum(kP) &&
                                     is_sum(kAlpha) && is_sum(kBeta);
    if (adds_up)
      text_.fail(offsets_.back(),
                 "this row holds the totals of the rows above, not a job; delete it");
  }

  const Text& text_;
  TableLayout layout_;
  Row row_;
  JobList list_;
  std::vector<std::size_t> offsets_;  ///< Of each job's id or row.
  std::vector<Ambiguity> ambiguous_;
  bool saw_point_ = false;
  bool saw_comma_ = false;
  std::array<std::vector<Cell>, kDateCount> date_cells_;
  std::optional<std::size_t> short_row_;
  bool numbers_follow_ = false;
};

}  // namespace

JobList read_job_table(const Text& text, std::uint32_t k) { return TableReader(text).read(k); }

}  // namespace mega
