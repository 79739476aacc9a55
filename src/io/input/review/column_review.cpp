#include "io/input/review/column_review.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "io/input/tables/job_states.hpp"
#include "io/input/tables/machine_names.hpp"
#include "io/input/tables/row_kinds.hpp"
#include "io/input/tables/summary_rows.hpp"
#include "io/text/strings.hpp"
#include "io/text/words.hpp"

namespace mega {
namespace {

bool is_date_alone(const Cell& cell) {
  const std::optional<WrittenDate> date = WrittenDate::parse(cell.text);
  return date && !holds_number(cell) && date->time.value_or(0) == 0;
}

bool is_time_of_day(const Cell& cell) {
  return !holds_number(cell) && parse_time_of_day(folded(cell.text));
}
bool is_unit(const Cell& cell) {
  const std::vector<std::string> words = words_of(folded(cell.text));
  return words.size() == 1 && unit_named(words[0]);
}
bool is_yes_or_no(const Cell& cell) { return yes_or_no(cell.text).has_value(); }

class Review {
 public:
  Review(JobGrid& grid, const ReadOptions& options, Notes& notes)
      : grid_(grid),
        headings_(grid.columns.headings()),
        options_(options),
        notes_(notes),
        machines_(options.tables.machine_names()) {
    for (Row& row : grid.rows) {
      if (!JobGrid::is_total(row)) jobs_.push_back(&row);
    }
  }

  void run() {
    for_each_column([&](std::size_t k) { review_empty(k); });
    for_each_column([&](std::size_t k) { review_units(k); });
    for_each_column([&](std::size_t k) { review_times_of_day(k); });
    for_each_column([&](std::size_t k) { review_names(k); });
    review_machine_columns();
    for_each_column([&](std::size_t k) { describe_unknown(k); });
    grid_.columns.revise([&](std::vector<Heading>& headings) { headings = headings_; });
    if (!allowed_.empty()) grid_.add_column(Heading("Machines"), std::move(allowed_));
  }

 private:
  /// Of those that the user has not named.
  template <class Visit>
  void for_each_column(const Visit& visit) {
    for (std::size_t k = 0; k < headings_.size(); ++k) {
      if (!headings_[k].is_given) visit(k);
    }
  }

  /// Whether it has filled cells, and all of them pass the test.
  template <class Test>
  [[nodiscard]] bool holds(std::size_t k, const Test& test) const {
    bool any = false;
    for (const Row* const row : jobs_) {
      if (!is_filled((*row)[k])) continue;
      if (!test((*row)[k])) return false;
      any = true;
    }
    return any;
  }
  [[nodiscard]] bool is_empty(std::size_t k) const {
    return std::ranges::none_of(jobs_, [&](const Row* row) { return is_filled((*row)[k]); });
  }
  [[nodiscard]] bool has_filled(Role role) const {
    for (std::size_t k = 0; k < headings_.size(); ++k) {
      if (headings_[k].role == role && !is_empty(k)) return true;
    }
    return false;
  }
  [[nodiscard]] bool is_open(std::size_t k) const {
    return !is_used(headings_[k].role) ||
           (headings_[k].role == Role::kId && grid_.columns.index(Role::kId) != k);
  }

  void set_role(std::size_t k, Role role, std::string why = {}) {
    headings_[k].role = role;
    headings_[k].why_not = std::move(why);
    if (is_used(role)) headings_[k].rank = 0;
  }

  void review_empty(std::size_t k) {
    const Heading& heading = headings_[k];
    const bool is_needed = heading.role == Role::kId || heading.role == Role::kP ||
                           heading.role == Role::kDue ||
                           (is_rate(heading.role) && heading.trait != ColumnNames::kMayBeResult);
    const bool has_stand_in =
        has_filled(heading.role) || (heading.role == Role::kP && has_filled(Role::kSpeed));
    if (is_empty(k) && heading.machine.empty() && (!is_needed || has_stand_in))
      set_role(k, Role::kIrrelevant, heading.text.empty() ? "" : "empty");
  }

  /// They are for the nearest time to their left, or else for the duration.
  void review_units(std::size_t k) {
    const bool is_named = is_among(
        headings_[k].key, "uom unit units timeunit unitofmeasure einheit unite unidad unidade");
    if (is_named && holds(k, [](const Cell& cell) {
          return is_among(folded(cell.text), "pc pcs pce piece* ea each st stk stuck");
        }))
      return set_role(k, Role::kIrrelevant, "pieces");
    if ((!is_open(k) && !is_named) || !holds(k, is_unit)) return;
    const auto is_time = [&](std::size_t c) {
      return is_number(headings_[c].role) && !is_count(headings_[c].role) &&
             !is_rate(headings_[c].role);
    };
    const std::optional<std::size_t> owner =
        k > 0 && is_time(k - 1) ? k - 1 : grid_.columns.index(Role::kP);
    // Single letters are as often sizes or grades.
    const bool is_sure =
        is_named || !holds(k, [](const Cell& cell) { return cell.text.size() == 1; });
    if (!owner || !is_sure) return set_role(k, Role::kUnknown, "it may hold units of time");
    grid_.keep_as_written(*owner);
    for (Row* const row : jobs_) {
      Cell& cell = (*row)[*owner];
      if (holds_number(cell) && is_filled((*row)[k])) cell.text += ' ' + (*row)[k].text;
    }
    set_role(k, Role::kIrrelevant, "the unit of " + cited(headings_[*owner].text));
    notes_.note(fmt::format("{} gives the unit of {}", grid_.columns.label(k),
                            grid_.columns.label(*owner)));
  }

  /// Beside a column of dates, or with the same role.
  void review_times_of_day(std::size_t k) {
    const Heading& heading = headings_[k];
    const bool is_called_time = heading.key == "time" || heading.key == "uhrzeit" ||
                                heading.key == "heure" || heading.key == "hora";
    const bool is_duration = heading.role == Role::kP && (!is_called_time || heading.unit ||
                                                          grid_.columns.index(Role::kP) == k);
    if (is_duration || heading.role == Role::kSetup || !holds(k, is_time_of_day)) return;
    for (std::size_t date = 0; date < headings_.size(); ++date) {
      const bool belongs = is_date(heading.role) ? headings_[date].role == heading.role
                                                 : date + 1 == k && is_date(headings_[date].role);
      if (!belongs || !holds(date, is_date_alone)) continue;
      grid_.keep_as_written(date);
      for (Row* const row : jobs_) {
        std::string& text = (*row)[date].text;
        if (text.empty() || !is_filled((*row)[k])) continue;
        if (const std::size_t colon = text.find(':'); colon != std::string::npos)
          text.resize(std::min(text.find_last_of(" T", colon), text.size()));
        text += ' ' + (*row)[k].text;
      }
      set_role(k, Role::kIrrelevant, "the time of day of " + cited(headings_[date].text));
      return notes_.note(fmt::format("{} gives the time of day of {}", grid_.columns.label(k),
                                     grid_.columns.label(date)));
    }
  }

  void review_names(std::size_t k) {
    const Heading& heading = headings_[k];
    const auto is_machine = [&](const Cell& cell) { return machines_.names_only_these(cell.text); };
    const auto is_priority = [&](const Cell& cell) {
      return std::ranges::any_of(options_.priorities, [&](const auto& entry) {
        return folded(entry.first) == folded(cell.text);
      });
    };
    const auto is_family = [&](const Cell& cell) {
      return std::ranges::binary_search(families_, folded(cell.text));
    };
    const bool has_words = !holds(k, holds_amount);
    if (heading.role == Role::kMachines && heading.trait == ColumnNames::kMayRepeat && !has_words &&
        !holds(k, is_machine)) {
      set_role(k, Role::kNotHonoured, "its numbers are not known to be machines");
    } else if (heading.role == Role::kState && heading.trait == ColumnNames::kFinished &&
               has_filled(Role::kQuantity) && !has_words && !holds(k, is_yes_or_no)) {
      set_role(k, Role::kDone);
    } else if (is_open(k) && has_words && !has_filled(Role::kMachines) && holds(k, is_machine)) {
      set_role(k, Role::kMachines);
    } else if (is_open(k) && has_words && !has_filled(Role::kPriority) && holds(k, is_priority)) {
      set_role(k, Role::kPriority);
    } else if (heading.role == Role::kUnknown && has_words && !has_filled(Role::kState) &&
               holds_states(k)) {
      set_role(k, Role::kState);
    } else if ((heading.role == Role::kFamily || (is_open(k) && !has_filled(Role::kFamily))) &&
               holds(k, is_family)) {
      set_role(k, Role::kFamily);
    }
  }

  /// One word alone may be chance.
  [[nodiscard]] bool holds_states(std::size_t k) const {
    std::set<JobState> states;
    return holds(k,
                 [&](const Cell& cell) {
                   const std::optional<JobState> state = state_in(headings_[k], cell.text);
                   if (state) states.insert(*state);
                   return state.has_value();
                 }) &&
           states.size() > 1;
  }

  /// Columns that are each for one machine hold yes and no, or its durations.
  void review_machine_columns() {
    std::vector<std::pair<std::size_t, std::string>> found;
    const auto is_duration = [](const Cell& cell) {
      return holds_amount(cell) || means_barred(cell.text);
    };
    for_each_column([&](std::size_t k) {
      const bool may_be = !is_used(headings_[k].role) || headings_[k].role == Role::kP ||
                          headings_[k].role == Role::kMachines;
      std::string name =
          may_be && headings_[k].machine.empty() ? machines_.in_header(headings_[k].text) : "";
      if (!name.empty()) found.emplace_back(k, std::move(name));
    });
    const auto all_hold = [&](const auto& test) {
      return std::ranges::all_of(
          found, [&](const auto& one) { return is_empty(one.first) || holds(one.first, test); });
    };
    if (found.size() < 2) return;
    std::vector<Heading> others = headings_;
    for (const auto& [k, name] : found) others[k].role = Role::kUnknown;
    if (std::ranges::count(others, Role::kP, &Heading::role) > 0) {
      if (!has_filled(Role::kMachines) && all_hold(is_yes_or_no)) gather_allowed(found);
      return;
    }
    if (!all_hold(is_duration)) return;
    for (const auto& [k, name] : found) {
      set_role(k, Role::kP);
      headings_[k].machine = name;
    }
    if (machines_.empty())
      notes_.warn(
          "each machine has a column of durations, and a job runs on one of them; if they are "
          "steps that every job needs, this plan is wrong");
  }

  void gather_allowed(const std::vector<std::pair<std::size_t, std::string>>& found) {
    for (const Row& row : grid_.rows) {
      Cell& cell = allowed_.emplace_back(Cell{{}, row[found[0].first].offset});
      for (const auto& [k, name] : found) {
        if (yes_or_no(row[k].text).value_or(false))
          cell.text += (cell.text.empty() ? "" : "\n") + name;
      }
    }
    for (const auto& [k, name] : found)
      set_role(k, Role::kIrrelevant, "read as whether that machine may run a job");
  }

  void describe_unknown(std::size_t k) {
    Heading& heading = headings_[k];
    if (heading.role != Role::kUnknown || !heading.why_not.empty()) return;
    if (holds(k, is_yes_or_no) && !holds(k, holds_number)) heading.why_not = "yes and no";
    if (holds(k, [](const Cell& cell) {
          return !holds_number(cell) && WrittenDate::parse(cell.text);
        }))
      heading.why_not = "dates";
    if (heading.text.empty() && heading.why_not.empty() && k > 0)
      heading.why_not = "it has no header";
  }

  JobGrid& grid_;
  std::vector<Heading> headings_;
  const ReadOptions& options_;
  Notes& notes_;
  MachineNames machines_;
  std::vector<std::string> families_ = options_.tables.family_names();
  std::vector<Row*> jobs_;  ///< The rows that are no totals.
  std::vector<Cell> allowed_;
};

}  // namespace

void review_columns(JobGrid& grid, const ReadOptions& options, Notes& notes) {
  Review(grid, options, notes).run();
}

}  // namespace mega
