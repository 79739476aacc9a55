#include "io/input/jobs/job_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/input/jobs/job_cells.hpp"
#include "io/input/jobs/job_ids.hpp"
#include "io/input/jobs/reviewed_rows.hpp"
#include "io/input/tables/summary_rows.hpp"
#include "io/text/strings.hpp"
#include "io/text/words.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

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
      : options_(options),
        reviewed_(rows, options),
        rows_(reviewed_.rows()),
        values_(options, rows.semicolons),
        ids_(rows_) {}

  JobList read() {
    list_.notes = reviewed_.notes();
    file_.p_holds_setup = reviewed_.p_holds_setup();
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

    begin_plant();
    std::size_t index = 0;
    rows_.for_each([&](const Columns& columns, const Row& row) {
      if (!is_summary(index, columns, row) && add_job(columns, row))
        reviewed_.keep_own_cells(index);
      ++index;
    });
    if (list_.jobs.empty())
      rows_.places.fail(over_ || empty_
                            ? "no job is left to plan: all are finished, cancelled or take no time"
                            : "there are no jobs, only totals");
    list_.names = ids_.finish(list_.notes);
    list_.own_columns = reviewed_.own_columns(ids_.stand_in());
    list_.timeline = values_.timeline();
    list_.settle_dates(
        [&](std::size_t job, Date date) { return rows_.places.cell(date_offsets_[job][date]); });
    describe();
    if (options_.inspection != nullptr) inspect_units(options_.inspection->sheets.front());
    if (plant_) build_plant(*plant_, options_, list_);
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
      if (!is_number(role)) continue;
      const Cell* const cell = cell_for(role, columns, row);
      CellValues& values = apart ? *apart : values_;
      const bool is_by_machine = role == Role::kP && !columns.heading(role).machine.empty();
      const double number = is_by_machine     ? observe_durations(values, columns, row)
                            : cell != nullptr ? values.observe(columns.heading(role), *cell)
                                              : NAN;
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

  /// Returns their sum, or NaN.
  static double observe_durations(CellValues& values, const Columns& columns, const Row& row) {
    double sum = NAN;
    for (std::size_t k = 0; k < columns.headings().size(); ++k) {
      if (columns.headings()[k].machine.empty() || !is_filled(row[k])) continue;
      const double number = values.observe(columns.headings()[k], row[k]);
      sum = std::isnan(number) ? sum : std::isnan(sum) ? number : sum + number;
    }
    return sum;
  }

  void begin_plant() {
    plant_.emplace();
    plant_->places = rows_.places;
    for (const Heading& heading : first_.headings()) {
      if (!heading.machine.empty() && heading.role == Role::kP)
        plant_->machines_with_column.push_back(heading.machine);
    }
    if (first_.index(Role::kFamily))
      plant_->family_label = first_.label(*first_.index(Role::kFamily));
    const bool has_tables = std::ranges::any_of(options_.tables.all, [](const SideTable& table) {
      return table.kind != SideTable::kItems;
    });
    if (!has_tables && plant_->machines_with_column.empty() && !has_[Role::kMachines] &&
        !has_[Role::kFamily] && !has_[Role::kState] && !has_[Role::kStart])
      plant_.reset();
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

  /// Returns false if it is left out.
  bool add_job(const Columns& columns, const Row& row) {
    JobCells cells(file_, columns, row);
    const auto leave_out = [&](Mentions& among) {
      among.add([&] { return mention(row, name_of_row(columns, row)); });
      ids_.skip();
      return false;
    };
    PlantColumns::Job plant{.machines = text_cell(Role::kMachines, columns, row),
                            .family = text_cell(Role::kFamily, columns, row),
                            .setup = {},
                            .by_machine = {},
                            .state = cells.state(unknown_states_),
                            .start = {}};
    if (plant.state >= JobState::kFinished) return leave_out(over_);
    Decimal p = cells.duration(plant);
    if (p.digits == 0 && plant.is_rest) return leave_out(over_);
    if (!plant_ || (p.digits == 0 && plant.by_machine.empty())) {
      const std::optional<Decimal> total = sum(p, std::exchange(plant.setup, {}));
      if (!total)
        rows_.places.fail(cells.offset(), "with its quantity and set-up, this number is too large");
      p = *total;
    }
    if (p.digits == 0 && rows_.has_header && !rows_.are_records) return leave_out(empty_);
    if (const auto fault = field_fault(kP, p)) rows_.places.fail(cells.offset(), *fault);

    const Decimal alpha = cells.rate(Role::kAlpha);
    const Decimal beta = cells.rate(Role::kBeta);
    if (std::ranges::any_of(kDateRoles, [&](Role role) { return has_[role]; }))
      add_dates(cells, columns, row);
    if (cell_for(Role::kStart, columns, row) != nullptr) {
      const bool is_held = plant.state != JobState::kOpen ||
                           columns.heading(Role::kStart).trait == ColumnNames::kFixed;
      if (is_held) plant.start = cells.value(Role::kStart);
      has_free_starts_ |= !is_held;
    }
    list_.jobs.push_back({p, alpha, beta});
    if (plant_) plant_->jobs.push_back(std::move(plant));
    ids_.add(columns, row);
    if (const std::string_view name = name_of_row(columns, row);
        name.starts_with("# ") || name.starts_with("//"))
      like_comments_.add([&] { return mention(row, name); });
    return true;
  }

  static Cell text_cell(Role role, const Columns& columns, const Row& row) {
    return columns.index(role) ? row[*columns.index(role)] : Cell{{}, row.front().offset};
  }

  /// A fault in the due dates counts only if they are needed, since the config may replace them.
  void add_dates(JobCells& cells, const Columns& columns, const Row& row) {
    std::array<std::size_t, kDateCount>& offsets = date_offsets_.emplace_back();
    for (const Date date : kDates) {
      const Role role = kDateRoles[date];
      offsets[date] = row[columns.index(role).value_or(0)].offset;
      if (is_due_date(date) && !list_.due_date_fault.empty()) continue;
      try {
        if (const auto time = cells.value(role)) list_.set_date(list_.jobs.size(), date, *time);
      } catch (const InputError& error) {
        if (!is_due_date(date)) throw;
        list_.due_date_fault = error.what();
      }
    }
  }

  void describe() {
    Notes& notes = list_.notes;
    for (const Role role : kUsedRoles) {
      const std::optional<std::size_t> column =
          role == Role::kId && ids_.stand_in() ? ids_.stand_in() : first_.index(role);
      if (!column || (role != Role::kId && !has_[role])) continue;
      std::string labels;
      for (std::size_t k = 0; k < first_.headings().size(); ++k) {
        if (k == column || (first_.headings()[k].role == role && first_.is_read(k)))
          labels += (labels.empty() ? "" : ", ") + first_.label(k);
      }
      list_.reading += fmt::format("{}{} from {}{}", list_.reading.empty() ? "" : "; ",
                                   role_name(role), labels, values_.unit_words(role));
    }
    const auto& [sure, likely, unlikely] = by_verdict_;
    if (sure) notes.note("totals and averages are skipped: " + sure.text());
    if (likely)
      notes.warn("these seem to be totals or averages, and are skipped: " + likely.text());
    if (unlikely) notes.warn("these may be totals, and are planned as jobs: " + unlikely.text());
    if (like_comments_)
      notes.warn("these look like comments, and are planned as jobs: " + like_comments_.text());
    if (over_) notes.note("finished and cancelled jobs are left out: " + over_.text());
    if (empty_) notes.warn("jobs that take no time are left out: " + empty_.text());
    if (unknown_states_)
      notes.warn("these states are not understood, and their jobs are planned in full: " +
                 unknown_states_.text());
    if (has_free_starts_)
      notes.warn(fmt::format("the column {} is only honoured for jobs that are running or fixed",
                             first_.label(first_.index(Role::kStart).value_or(0))));
    first_.add_notes(notes, ids_.stand_in());
    describe_rates();
    describe_quantity();
    describe_steps();
    if (has_[Role::kSetup] && !plant_ && !file_.p_holds_setup) notes.note(kSetupsAreAdded);
    notes.add_all(values_.notes());
  }

  void inspect_units(Inspection::Sheet& sheet) const {
    if (ids_.stand_in()) sheet.columns[*ids_.stand_in()].role = role_name(Role::kId);
    for (Inspection::Column& column : sheet.columns) {
      if (!is_used(column.read_as) || !column.unit.empty()) continue;
      const std::string words = values_.unit_words(column.read_as);
      column.unit =
          words.substr(words.starts_with(" per") ? 1 : std::min<std::size_t>(4, words.size()));
    }
  }

  /// Rows with one id and a column of steps are a routing.
  void describe_steps() {
    for (std::size_t k = 0; k < first_.headings().size() && ids_.has_repeats(); ++k) {
      if (first_.index(Role::kId) == k || !is_among(first_.headings()[k].key, kStepNames)) continue;
      list_.notes.warn(
          fmt::format("the column {} seems to give the steps of an order. Each row is planned as a "
                      "job of its own, so an order's steps may overlap or change places",
                      first_.label(k)));
    }
  }

  void describe_rates() {
    if (options_.alpha || options_.beta || !options_.priorities.empty())
      return describe_given_rates();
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
    list_.notes.note(has_[Role::kWeight] || has_[Role::kBeta]
                         ? text
                         : text + "; --alpha and --beta give others");
  }

  void describe_given_rates() {
    const bool has_beta = has_[Role::kBeta] || has_[Role::kWeight] || !options_.priorities.empty();
    const auto rate = [&](const std::optional<std::string>& given, bool has_own,
                          const char* otherwise) {
      if (!given) return std::string(has_own ? "the job's own" : otherwise);
      return printable(*given) + (has_own ? " for a job that has none" : "");
    };
    const bool has_alpha = has_[Role::kAlpha] ||
                           (has_[Role::kWeight] && !options_.alpha && options_.priorities.empty());
    list_.notes.note(fmt::format("alpha is {}, and beta is {}",
                                 rate(options_.alpha, has_alpha, "0"),
                                 rate(options_.beta, has_beta, "1")));
    if (has_[Role::kBeta] && !options_.priorities.empty())
      list_.notes.warn("a priority gives beta only to a job that has none of its own");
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
    if (has_[Role::kDone]) list_.notes.note("only the pieces that are not done are planned");
    if (first_.index(Role::kQuantity) && first_.index(Role::kP) &&
        !first_.heading(Role::kP).per_piece && !has_[Role::kDone]) {
      list_.notes.warn(fmt::format(
          "the column {} does not multiply the duration, which is taken for the whole job; if that "
          "is for one piece, add \"per piece\" to its header or to p in --columns",
          first_.label(*first_.index(Role::kQuantity))));
    }
  }

  const ReadOptions& options_;
  ReviewedRows reviewed_;
  const JobRows& rows_;
  CellValues values_;
  JobIds ids_;
  JobList list_;
  JobCells::File file_{rows_.places, options_, values_, list_.notes};
  ByRole<bool>& has_ = file_.has;
  Columns first_;
  ByRole<bool> any_filled_{};
  std::vector<RowOutline> outlines_;
  std::vector<SummaryRow> summaries_;
  std::array<Mentions, 3> by_verdict_;
  Mentions like_comments_;
  Mentions over_;
  Mentions empty_;
  Mentions unknown_states_;
  bool has_free_starts_ = false;
  std::vector<std::array<std::size_t, kDateCount>> date_offsets_;
  std::optional<PlantColumns> plant_;
};

}  // namespace

JobList read_job_rows(const JobRows& rows, const ReadOptions& options) {
  return JobReader(rows, options).read();
}

}  // namespace mega
