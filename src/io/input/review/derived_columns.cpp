#include "io/input/review/derived_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/calendar/amount.hpp"
#include "io/calendar/calendar.hpp"
#include "io/input/tables/row_kinds.hpp"
#include "io/input/tables/summary_rows.hpp"
#include "io/text/decimal.hpp"
#include "io/text/words.hpp"

namespace mega {
namespace {

/// One row's numbers for the roles that others may follow from. Times are in the duration's unit.
struct Basis {
  double p;  ///< Of the whole job.
  double setup;
  double due;
  double end;  ///< If the jobs run in the order of the rows.
};

using Value = double (*)(const Basis&);

struct Formula {
  const char* words;
  Value value;
};

constexpr Formula kWithoutSetup{"the duration without the set-up",
                                [](const Basis& job) { return job.p - job.setup; }};
constexpr auto kTotals = std::to_array<Formula>({
    {"the duration again", [](const Basis& job) { return job.p; }},
    {"the duration with the set-up", [](const Basis& job) { return job.p + job.setup; }},
    {"the due date less the duration", [](const Basis& job) { return job.due - job.p; }},
});
constexpr auto kResults = std::to_array<Value>({
    [](const Basis& job) { return std::max(job.end - job.due, 0.0); },
    [](const Basis& job) { return std::max(job.due - job.end, 0.0); },
    [](const Basis& job) { return job.end - job.due; },
    [](const Basis& job) { return job.end; },
    [](const Basis& job) { return job.end - job.p - job.setup; },
});

class Derivation {
 public:
  explicit Derivation(const JobGrid& grid)
      : columns_(grid.columns), unit_(columns_.heading(Role::kP).unit) {
    constexpr std::size_t kMostRows = 1000;
    double end = 0;
    for (const Row& row : grid.rows) {
      if (rows_.size() == kMostRows) break;
      if (JobGrid::is_total(row)) continue;
      const Heading& p = columns_.heading(Role::kP);
      const double pieces =
          p.per_piece ? number(row, Role::kQuantity, 1) / static_cast<double>(p.lot) : 1;
      Basis basis{pieces * number(row, Role::kP, NAN), number(row, Role::kSetup, 0),
                  number(row, Role::kDue, NAN), 0};
      if (std::isnan(basis.p)) continue;
      basis.end = end += basis.p + basis.setup;
      rows_.emplace_back(&row, basis);
    }
  }

  /// With fewer rows, or with only zeros, numbers may agree by chance.
  [[nodiscard]] bool follows(std::size_t column, Value value, bool may_be_zero = false) const {
    bool any = may_be_zero;
    for (const auto& [row, basis] : rows_) {
      const double given = is_filled((*row)[column]) ? number(*row, column) : 0;
      const double expected = value(basis);
      if (!(std::abs(given - expected) <= 0.005 * std::abs(expected) + 1e-9)) return false;
      any |= expected != 0;
    }
    return any && rows_.size() >= 3;
  }

  /// A tardiness may also go by a column of ends. Beside ends and dates it is taken to do so.
  [[nodiscard]] bool follows_from_ends(std::size_t column) {
    const auto own = rows_;
    bool found = false;
    for (std::size_t ends = 0; ends < columns_.headings().size() && !found; ++ends) {
      if (!is_among(columns_.headings()[ends].key, "end endtime finish* completion* c cj ende fin"))
        continue;
      for (auto& [row, basis] : rows_) basis.end = number(*row, ends);
      const bool has_dates =
          !rows_.empty() && std::isnan(rows_[0].second.due) && columns_.index(Role::kDue);
      found = has_dates || std::ranges::any_of(std::span(kResults).first(3), [&](Value one) {
                return follows(column, one, true);
              });
    }
    rows_ = own;
    return found;
  }

  [[nodiscard]] bool has_setups() const {
    return std::ranges::any_of(rows_, [](const auto& row) { return row.second.setup > 0; });
  }

 private:
  [[nodiscard]] double number(const Row& row, Role role, double otherwise) const {
    const std::optional<std::size_t> column = columns_.index(role);
    return column && is_filled(row[*column]) ? number(row, *column) : otherwise;
  }

  /// NaN for a date or other text.
  [[nodiscard]] double number(const Row& row, std::size_t column) const {
    const Heading& heading = columns_.headings()[column];
    const std::optional<Amount> amount = Amount::parse(row[column].text);
    if (!amount) return NAN;
    const auto seconds = [](Unit any) {
      return static_cast<double>(Calendar().seconds_in(any).value_or(1));
    };
    const Unit common = unit_.value_or(Unit::kMinute);
    double sum = 0;
    for (const Amount::Term& term : amount->terms) {
      const Unit unit =
          is_count(heading.role) ? common : term.unit.value_or(heading.unit.value_or(common));
      sum += Decimal::parse_nearest(term.number.reading()).value_or(Decimal{}).value() *
             seconds(unit) / seconds(common);
    }
    return sum;
  }

  const Columns& columns_;
  std::optional<Unit> unit_;
  std::vector<std::pair<const Row*, Basis>> rows_;
};

}  // namespace

bool set_aside_derived_columns(JobGrid& grid, Notes& notes) {
  const Columns& columns = grid.columns;
  if (!columns.index(Role::kP) || !columns.heading(Role::kP).machine.empty()) return false;
  Derivation derivation(grid);
  std::vector<Heading> headings = columns.headings();
  bool holds_setup = false;
  for (std::size_t k = 0; k < headings.size(); ++k) {
    Heading& heading = headings[k];
    const bool may_be_result = heading.trait == ColumnNames::kMayBeResult && !heading.per_time;
    const bool is_candidate = heading.role == Role::kUnknown ||
                              heading.role == Role::kNotHonoured ||
                              (heading.role == Role::kP && !columns.is_read(k));
    if (heading.is_given || (!is_candidate && !may_be_result)) continue;
    const auto set_aside_if = [&](bool follows, const char* words) {
      if (!follows || heading.role == Role::kIrrelevant) return;
      heading.role = Role::kIrrelevant;
      heading.why_not = words;
    };
    for (const Value result : kResults)
      set_aside_if(derivation.follows(k, result, may_be_result),
                   "worked out from the order of the rows");
    set_aside_if(may_be_result && derivation.follows_from_ends(k), "worked out from the ends");
    if (may_be_result) continue;
    for (const Formula& formula : kTotals)
      set_aside_if(derivation.follows(k, formula.value), formula.words);
    const bool is_rest = derivation.has_setups() && derivation.follows(k, kWithoutSetup.value);
    set_aside_if(is_rest, kWithoutSetup.words);
    holds_setup |= is_rest;
  }
  if (holds_setup) {
    notes.note(fmt::format("{} holds the set-up already, so that is not added again",
                           columns.label(*columns.index(Role::kP))));
  } else if (derivation.has_setups() && columns.heading(Role::kP).key.starts_with("total")) {
    notes.warn(fmt::format(
        "the set-up is added to {}, which may hold it already; if so, give --columns \"-={}\"",
        columns.label(*columns.index(Role::kP)), columns.heading(Role::kSetup).text));
  }
  grid.columns.revise([&](std::vector<Heading>& all) { all = std::move(headings); });
  return holds_setup;
}

}  // namespace mega
