#include "io/input/jobs/job_cells.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/input/tables/machine_names.hpp"
#include "io/text/strings.hpp"
#include "io/text/words.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

bool is_remaining_time(const Heading& heading) {
  return is_among(heading.key, "remaining* rest* timeleft timeremaining");
}

}  // namespace

const Cell* cell_for(Role role, const Columns& columns, const Row& row) {
  const std::optional<std::size_t> column = columns.index(role);
  return column && is_filled(row[*column]) ? &row[*column] : nullptr;
}

Decimal JobCells::checked(const std::optional<Decimal>& number, std::size_t offset) const {
  if (!number) file_.places.fail(offset, "with its quantity and set-up, this number is too large");
  return *number;
}

Decimal JobCells::read(const Heading& heading, const Cell& cell) try {
  return file_.values.value(heading, cell);
} catch (const InputError& error) {
  file_.places.fail(cell.offset, error.what());
}

Decimal JobCells::for_pieces(const Heading& heading, const Cell& cell,
                             const std::optional<Decimal>& pieces) {
  const Decimal number = read(heading, cell);
  if (!heading.per_piece || is_count(heading.role) || is_date(heading.role)) return number;
  if (!file_.has[Role::kQuantity] && heading.lot > 1)
    file_.places.fail(cell.offset,
                      fmt::format("this is for {} pieces, and there is no quantity", heading.lot));
  if (!file_.has[Role::kQuantity]) return number;
  const Decimal all =
      checked(product(number, pieces ? *pieces : required(Role::kQuantity)), cell.offset);
  return heading.lot == 1 ? all
                          : checked(product(all, Decimal::fraction(1, heading.lot)), cell.offset);
}

std::optional<Decimal> JobCells::value(Role role) {
  const Cell* const cell = cell_for(role, columns_, row_);
  if (!file_.has[role] || cell == nullptr || (is_date(role) && cell->text == "-"))
    return std::nullopt;
  return for_pieces(columns_.heading(role), *cell, std::nullopt);
}

Decimal JobCells::required(Role role) {
  if (const std::optional<Decimal> number = value(role)) return *number;
  const Cell& cell = columns_.index(role) ? row_[*columns_.index(role)] : row_.back();
  file_.places.fail(cell.offset,
                    fmt::format("{} is missing{}", role_words(role),
                                cell.kind == Cell::kCutOff ? "; is the file truncated?" : ""));
}

JobState JobCells::state(Mentions& unknown) const {
  JobState state = JobState::kOpen;
  for (std::size_t k = 0; k < columns_.headings().size() && file_.has[Role::kState]; ++k) {
    if (columns_.headings()[k].role != Role::kState) continue;
    const std::optional<JobState> own = state_in(columns_.headings()[k], row_[k].text);
    if (!own)
      unknown.add([&] {
        return fmt::format("{} ({})", file_.places.row(row_.front().offset), cited(row_[k].text));
      });
    state = std::max(state, own.value_or(state));
  }
  return state;
}

/// Nothing unless some are done.
std::optional<Decimal> JobCells::pieces_left() {
  const std::optional<Decimal> done = value(Role::kDone);
  if (!done || done->digits == 0) return std::nullopt;
  const Decimal left = checked(difference(required(Role::kQuantity), *done), offset());
  return left.digits > 0 ? left : Decimal{};
}

Decimal JobCells::duration_in(const Heading& heading, const Cell& cell) {
  const std::optional<Decimal> left = pieces_left();
  const Decimal p = for_pieces(heading, cell, left);
  if (left && left->digits == 0) return {};
  if (!left || heading.per_piece || is_remaining_time(heading)) return p;
  return duration_from_quotient(checked(product(p, *left), cell.offset), required(Role::kQuantity),
                                file_.values.timeline().unit, file_.notes);
}

Decimal JobCells::duration(PlantColumns::Job& plant) {
  const std::optional<Decimal> left = pieces_left();
  plant.setup = value(Role::kSetup).value_or(Decimal{});
  plant.is_rest = left.has_value();
  const Timeline& timeline = file_.values.timeline();
  if (const std::optional<std::size_t> column = columns_.index(Role::kSpeed)) {
    const Decimal speed = required(Role::kSpeed);
    if (speed.digits == 0) file_.places.fail(row_[*column].offset, "the speed is 0");
    return duration_from_quotient(left ? *left : required(Role::kQuantity), speed, timeline.unit,
                                  file_.notes);
  }
  if (columns_.heading(Role::kP).machine.empty()) {
    if (cell_for(Role::kP, columns_, row_) == nullptr) required(Role::kP);
    const Decimal p = duration_in(columns_.heading(Role::kP), row_[*columns_.index(Role::kP)]);
    plant.is_rest |= is_remaining_time(columns_.heading(Role::kP));
    if (!file_.p_holds_setup) return p;
    const Decimal run = checked(difference(p, plant.setup), offset());
    return run.digits > 0 ? run : Decimal{};
  }
  std::optional<Decimal> any;
  for (std::size_t k = 0; k < columns_.headings().size(); ++k) {
    const Heading& heading = columns_.headings()[k];
    if (heading.machine.empty() || heading.role != Role::kP) continue;
    const bool is_barred = !is_filled(row_[k]) || means_barred(row_[k].text);
    plant.by_machine.push_back(is_barred ? std::nullopt
                                         : std::optional(duration_in(heading, row_[k])));
    if (!is_barred && (!any || plant.by_machine.back()->digits == 0)) any = plant.by_machine.back();
  }
  if (!any) file_.places.fail(offset(), "the job has no duration on any machine");
  return *any;
}

Decimal JobCells::given_rate(const char* flag, const std::string& text) {
  static const Heading heading("beta");
  const Cell cell{text, 0, Decimal::is_well_formed(text) ? Cell::kNumber : Cell::kText};
  return file_.values.value_of("the rate", heading, cell, [&] { return flag; });
}

std::optional<Decimal> JobCells::rate_of_priority() {
  const Cell* const cell = cell_for(Role::kPriority, columns_, row_);
  const auto& priorities = file_.options.priorities;
  if (cell == nullptr || priorities.empty()) return std::nullopt;
  Mentions known(Mentions::kAll);
  for (const auto& [word, rate] : priorities) {
    if (folded(word) == folded(cell->text))
      return given_rate("--priorities (instance.priorities)", rate);
    known.add([&, &name = word] { return cited(name); });
  }
  file_.places.fail(cell->offset, fmt::format("--priorities has no rate for {}, only for {}",
                                              cited(cell->text), known.text()));
}

Decimal JobCells::rate(Role role) {
  const ReadOptions& options = file_.options;
  const ByRole<bool>& has = file_.has;
  const bool is_beta = role == Role::kBeta;
  const bool has_priorities = !options.priorities.empty();
  const bool is_weight = !has[role] && has[Role::kWeight] &&
                         (is_beta || (!has[Role::kBeta] && !options.alpha && !has_priorities));
  const Role column = is_weight ? Role::kWeight : role;
  std::optional<Decimal> own = is_beta && is_weight ? rate_of_priority() : std::nullopt;
  if (!own) own = value(column);
  if (!own && is_beta) own = rate_of_priority();
  if (own) return *own;
  if (const std::optional<std::string>& given = is_beta ? options.beta : options.alpha)
    return given_rate(is_beta ? "--beta (instance.beta)" : "--alpha (instance.alpha)", *given);
  const bool is_undated = has[Role::kDue] && cell_for(Role::kDue, columns_, row_) == nullptr;
  const bool is_expected = has[column] || (is_beta && has_priorities);
  if (is_expected && is_undated && row_.back().kind != Cell::kCutOff) {
    file_.notes.note("a job that has neither a due date nor a rate costs nothing");
    return {};
  }
  if (is_expected) return required(has[column] ? column : Role::kPriority);
  const bool has_other =
      is_beta ? has[Role::kAlpha] : has[Role::kBeta] || options.beta || has_priorities;
  return {has_other ? 0 : 1};
}

}  // namespace mega
