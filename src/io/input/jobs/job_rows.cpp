#include "io/input/jobs/job_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/input/jobs/job_ids.hpp"
#include "io/input/tables/cell_values.hpp"
#include "io/input/tables/summary_rows.hpp"
#include "io/text/strings.hpp"
#include "io/text/words.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

/// Null if there is no such column, or the cell is empty.
const Cell* cell_for(Role role, const Columns& columns, const Row& row) {
  const std::optional<std::size_t> column = columns.index(role);
  return column && is_filled(row[*column]) ? &row[*column] : nullptr;
}

/// Its id, or else the first cell that has words.
std::string_view name_of_row(const Columns& columns, const Row& row) {
  if (const Cell* const id = cell_for(Role::kId, columns, row)) return id->text;
  const auto words = std::ranges::find_if(row, [](const Cell& cell) {
    return cell.kind == Cell::kText && is_filled(cell) && !is_digit(cell.text.front());
  });
  return words == row.end() ? std::string_view() : words->text;
}

class JobReader {
 public:
  JobReader(const JobRows& rows, const ReadOptions& options)
      : rows_(rows), values_(options, rows.semicolons), ids_(rows) {}

  JobList read() {
    rows_.for_each([this](const Columns& columns, const Row& row) { observe(columns, row); });
    try {
      values_.settle_unit();
    } catch (const InputError& error) {
      rows_.places.fail(error.what());
    }
    drop_columns_of_words();
    if (!rows_.are_records) summaries_ = find_summary_rows(outlines_);
    list_.jobs.reserve(outlines_.size());
    outlines_ = {};

    std::size_t index = 0;
    rows_.for_each([&](const Columns& columns, const Row& row) {
      if (!is_summary(index++, columns, row)) add_job(columns, row);
    });
    if (list_.jobs.empty()) rows_.places.fail("there are no jobs, only totals");
    list_.names = ids_.finish(list_.notes);
    list_.timeline = values_.timeline();
    list_.settle_dates(
        [&](std::size_t job, Date date) { return rows_.places.cell(date_offsets_[job][date]); });
    describe();
    return std::move(list_);
  }

 private:
  void observe(const Columns& columns, const Row& row) {
    if (outlines_.size() == kMaxJobs) rows_.places.fail(row.front().offset, too_many_jobs());
    if (outlines_.empty()) first_ = columns;
    RowOutline& outline = outlines_.emplace_back(
        RowOutline{label_of(name_of_row(columns, row)), true, {NAN, NAN, NAN}});
    // A total's own way of writing numbers says nothing of the jobs'.
    std::optional<CellValues> apart;
    if (outline.label == RowLabel::kTotal && !rows_.are_records) apart = values_;
    for (const Role role : kUsedRoles) {
      if (role == Role::kId || !columns.index(role)) continue;
      has_[role] = true;
      const Cell* const cell = cell_for(role, columns, row);
      const double number =
          cell != nullptr ? (apart ? *apart : values_).observe(columns.heading(role), *cell) : NAN;
      any_filled_[role] |= cell != nullptr && cell->kind != Cell::kUncalculated;
      if (role != Role::kP && !is_rate(role)) continue;
      outline.numbers.at(role == Role::kP ? 0 : role == Role::kAlpha ? 1 : 2) = number;
      outline.is_whole &= !std::isnan(number);
    }
    if (outline.label > RowLabel::kBlank) return;
    const bool lacks_id = columns.index(Role::kId) && cell_for(Role::kId, columns, row) == nullptr;
    const bool is_blank = lacks_id || (outline.label == RowLabel::kBlank && !outline.is_whole);
    outline.label = is_blank ? RowLabel::kBlank : RowLabel::kJob;
  }

  /// "Set-up" may name a tool, and "Arrival" a way of delivery.
  void drop_columns_of_words() {
    for (const Role role : {Role::kSetup, Role::kRelease}) {
      if (!any_filled_[role] || values_.has_values(role) || first_.is_listed() ||
          !first_.index(role))
        continue;
      has_[role] = false;
      list_.notes.warn(fmt::format("the column {} is not honoured: it holds no times",
                                   first_.label(*first_.index(role))));
    }
  }

  bool is_summary(std::size_t index, const Columns& columns, const Row& row) {
    const auto found = std::ranges::lower_bound(summaries_, index, {}, &SummaryRow::row);
    if (found == summaries_.end() || found->row != index) return false;
    const std::string_view name = name_of_row(columns, row);
    // Bare numbers have no totals, and any of their rows may happen to be a sum.
    if (!rows_.has_header && label_of(name) <= RowLabel::kBlank) return false;
    by_verdict_.at(found->verdict).add([&] { return mention(row, name); });
    return found->verdict != SummaryRow::kUnlikely;
  }

  [[nodiscard]] std::string mention(const Row& row, std::string_view name) const {
    return rows_.places.row(row.front().offset) +
           (name.empty() ? "" : fmt::format(" ({})", cited(name)));
  }

  void add_job(const Columns& columns, const Row& row) {
    Decimal p = required(Role::kP, columns, row);
    const std::size_t offset = row[*columns.index(Role::kP)].offset;
    if (const std::optional<Decimal> setup = value(Role::kSetup, columns, row))
      p = checked(sum(p, *setup), offset);
    if (const auto fault = field_fault(kP, p)) rows_.places.fail(offset, *fault);

    const auto rate = [&](Role role) {
      if (has_[role]) return required(role, columns, row);
      if (has_[Role::kWeight] && (role == Role::kBeta || !has_[Role::kBeta]))
        return required(Role::kWeight, columns, row);
      return Decimal{has_[Role::kAlpha] || has_[Role::kBeta] ? 0 : 1};
    };
    const Decimal alpha = rate(Role::kAlpha);
    const Decimal beta = rate(Role::kBeta);
    if (std::ranges::any_of(kDateRoles, [&](Role role) { return has_[role]; }))
      add_dates(columns, row);
    list_.jobs.push_back({p, alpha, beta});
    ids_.add(columns, row);
    if (const std::string_view name = name_of_row(columns, row);
        name.starts_with("# ") || name.starts_with("//"))
      like_comments_.add([&] { return mention(row, name); });
  }

  /// A fault in the due dates counts only if they are needed, since the config may replace them.
  void add_dates(const Columns& columns, const Row& row) {
    std::array<std::size_t, kDateCount>& offsets = date_offsets_.emplace_back();
    for (const Date date : kDates) {
      const Role role = kDateRoles[date];
      offsets[date] = row[columns.index(role).value_or(0)].offset;
      if (is_due_date(date) && !list_.due_date_fault.empty()) continue;
      try {
        if (const auto time = value(role, columns, row))
          list_.set_date(list_.jobs.size(), date, *time);
      } catch (const InputError& error) {
        if (!is_due_date(date)) throw;
        list_.due_date_fault = error.what();
      }
    }
  }

  /// For the whole job, where the column is for one piece.
  std::optional<Decimal> value(Role role, const Columns& columns, const Row& row) {
    const Cell* const cell = cell_for(role, columns, row);
    if (!has_[role] || cell == nullptr || (is_date(role) && cell->text == "-")) return std::nullopt;
    const Heading& heading = columns.heading(role);
    Decimal number;
    try {
      number = values_.value(heading, *cell);
    } catch (const InputError& error) {
      rows_.places.fail(cell->offset, error.what());
    }
    if (!heading.per_piece || !has_[Role::kQuantity] || role == Role::kQuantity || is_date(role))
      return number;
    return checked(product(number, required(Role::kQuantity, columns, row)), cell->offset);
  }

  Decimal required(Role role, const Columns& columns, const Row& row) {
    if (const std::optional<Decimal> number = value(role, columns, row)) return *number;
    const Cell& cell = columns.index(role) ? row[*columns.index(role)] : row.back();
    rows_.places.fail(cell.offset,
                      fmt::format("{} is missing{}", role_words(role),
                                  cell.kind == Cell::kCutOff ? "; is the file truncated?" : ""));
  }

  [[nodiscard]] Decimal checked(const std::optional<Decimal>& number, std::size_t offset) const {
    if (!number)
      rows_.places.fail(offset, "with its quantity and set-up, this number is too large");
    return *number;
  }

  void describe() {
    Notes& notes = list_.notes;
    for (const Role role : kUsedRoles) {
      const std::optional<std::size_t> column =
          role == Role::kId && ids_.stand_in() ? ids_.stand_in() : first_.index(role);
      if (!column || (role != Role::kId && !has_[role])) continue;
      list_.reading +=
          fmt::format("{}{} from {}{}", list_.reading.empty() ? "" : "; ", role_name(role),
                      first_.label(*column), values_.unit_words(role));
    }
    const auto& [sure, likely, unlikely] = by_verdict_;
    if (sure) notes.note("totals and averages are skipped: " + sure.text());
    if (likely)
      notes.warn("these seem to be totals or averages, and are skipped: " + likely.text());
    if (unlikely) notes.warn("these may be totals, and are planned as jobs: " + unlikely.text());
    if (like_comments_)
      notes.warn("these look like comments, and are planned as jobs: " + like_comments_.text());
    first_.add_notes(notes, ids_.stand_in());
    describe_rates();
    describe_quantity();
    if (has_[Role::kSetup])
      notes.note("each job's set-up time is added to its duration, whatever job comes before it");
    notes.add_all(values_.notes());
  }

  void describe_rates() {
    if (has_[Role::kAlpha] && has_[Role::kBeta]) return;
    std::string text = "there are no rates, so both are taken as 1";
    if (has_[Role::kBeta] || has_[Role::kAlpha]) {
      text = has_[Role::kBeta]     ? "there is no earliness cost, so being early is free"
             : has_[Role::kWeight] ? "the weight is the tardiness cost"
                                   : "there is no tardiness cost, so being late is free";
    } else if (has_[Role::kWeight]) {
      text = "the weight is both the earliness and the tardiness cost; for tardiness alone, give " +
             first_.as_flag(Role::kWeight, Role::kBeta);
    }
    bool may_be_missed = false;
    for (std::size_t column = 0; column < first_.headings().size(); ++column) {
      const Heading& heading = first_.headings()[column];
      may_be_missed |=
          heading.role == Role::kUnknown && !heading.text.empty() && column != ids_.stand_in();
    }
    list_.notes.add(
        {may_be_missed ? text + "; if an ignored column is a rate, say so with --columns" : text,
         may_be_missed});
  }

  void describe_quantity() {
    Mentions multiplied;
    for (const Role role : {Role::kP, Role::kSetup, Role::kAlpha, Role::kBeta, Role::kWeight}) {
      if (first_.index(role) && first_.heading(role).per_piece)
        multiplied.add([&] { return std::string(role_name(role)); });
    }
    if (multiplied) {
      list_.notes.add({has_[Role::kQuantity]
                           ? "the quantity multiplies what is given per piece: " + multiplied.text()
                           : "there is no quantity, so each job is one piece",
                       !has_[Role::kQuantity]});
    }
    if (first_.index(Role::kQuantity) && !first_.heading(Role::kP).per_piece) {
      list_.notes.warn(fmt::format(
          "the column {} does not multiply the duration, which is taken for the whole job; if that "
          "is for one piece, add \"per piece\" to its header or to p in --columns",
          first_.label(*first_.index(Role::kQuantity))));
    }
  }

  const JobRows& rows_;
  CellValues values_;
  JobIds ids_;
  Columns first_;
  ByRole<bool> has_{};
  ByRole<bool> any_filled_{};
  std::vector<RowOutline> outlines_;
  std::vector<SummaryRow> summaries_;
  std::array<Mentions, 3> by_verdict_;
  Mentions like_comments_;
  std::vector<std::array<std::size_t, kDateCount>> date_offsets_;
  JobList list_;
};

}  // namespace

JobList read_job_rows(const JobRows& rows, const ReadOptions& options) {
  return JobReader(rows, options).read();
}

}  // namespace mega
