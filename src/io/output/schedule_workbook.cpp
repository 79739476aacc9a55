#include "io/output/schedule_workbook.hpp"

#include <algorithm>

#include "io/output/plan_review.hpp"
#include "io/output/schedule_table.hpp"
#include "io/output/status.hpp"
#include "io/output/workbook_writer.hpp"
#include "io/text/words.hpp"

namespace mega {
namespace {

class PlanWorkbook {
 public:
  PlanWorkbook(const std::string& name, const Instance& instance, const GeneralSolution& solution)
      : instance_(instance),
        solution_(solution),
        table_(instance, solution),
        writer_(name, instance.timeline.unit) {}

  std::string write() {
    constexpr std::size_t kMostJobsListedAgain = 100'000;
    add_schedule();
    add_notes();
    if (table_.size() <= kMostJobsListedAgain) {
      add_list("Late orders", late_jobs(table_.jobs()), instance_.machines() > 1);
      if (instance_.general() != nullptr) add_machines();
    }
    return writer_.finish();
  }

 private:
  using Columns = std::vector<WorkbookWriter::Column>;
  using enum WorkbookWriter::Shown;

  void add_schedule() {
    Columns columns;
    for (const std::string& name : table_.header()) {
      const bool is_plain = is_among(name, "position job machine machine_name");
      columns.push_back({name, is_plain ? kPlain : name.ends_with("cost") ? kMoney : kTime});
    }
    writer_.add_table(
        "Schedule", with_own(std::move(columns)), table_.size(),
        [&](std::size_t row) { return with_own(table_.row(row), table_.jobs()[row]); });
  }

  void add_notes() {
    std::vector<std::pair<WorkbookWriter::Column, UserValue>> facts{
        {{"Cost", kMoney}, instance_.cost(solution_.schedule.cost)},
        {{"Lower bound", kMoney}, instance_.cost(solution_.lower_bound)},
        {{"Status"}, status_words(status_of(solution_))}};
    const auto add = [&](const char* label, std::string text) {
      facts.push_back({{label}, std::move(text)});
    };
    if (!solution_.feasible()) add("Warning", miss_text(instance_, solution_));
    if (const std::optional<Unit> unit = instance_.timeline.unit)
      add("Unit of time", std::string(unit_name(*unit)));
    if (!instance_.reading.empty()) add("Read", instance_.reading);
    for (const auto& [text, is_warning] : instance_.notes.all())
      add(is_warning ? "Warning" : "Note", text);
    for (std::string& sentence : change_sentences(instance_, table_.jobs()))
      add("Changed", std::move(sentence));
    writer_.add_facts("Notes", facts);
  }

  void add_machines() {
    constexpr std::uint32_t kMostSheets = 60;
    std::vector<ScheduledJob> plan = instance_.with_down_times(solution_);
    std::ranges::stable_sort(plan, {}, &ScheduledJob::machine);
    if (instance_.machines() > kMostSheets) return add_list("By machine", plan, true);
    for (std::uint32_t machine = 0; machine < instance_.machines(); ++machine) {
      const auto first = std::ranges::lower_bound(plan, machine, {}, &ScheduledJob::machine);
      add_list(instance_.machine_label(machine),
               {first, std::ranges::upper_bound(plan, machine, {}, &ScheduledJob::machine)}, false);
    }
  }

  /// Its header has no column "job", so verify never takes it for the plan.
  void add_list(const std::string& name, std::span<const ScheduledJob> jobs, bool with_machine) {
    const bool has_setups = instance_.has(Feature::kSetups);
    Columns columns{{"Order"}};
    if (with_machine) columns.push_back({"Machine"});
    if (has_setups) columns.insert(columns.end(), {{"Set-up from", kTime}, {"Set-up", kTime}});
    columns.insert(
        columns.end(),
        {{"Start", kTime}, {"End", kTime}, {"Due", kTime}, {"Late by", kTime}, {"Cost", kMoney}});
    writer_.add_table(name, with_own(std::move(columns)), jobs.size(), [&](std::size_t number) {
      const ScheduledJob& one = jobs[number];
      const bool is_down = instance_.is_down_time(one.job);
      const auto unless = [](bool is_empty, UserValue value) {
        return is_empty ? std::monostate() : std::move(value);
      };
      WorkbookWriter::Row row{is_down ? "(down)" : instance_.names(one.job)};
      if (with_machine) row.emplace_back(instance_.machine_label(one.machine));
      if (has_setups) {
        row.insert(row.end(),
                   {unless(one.setup.time == 0, instance_.start_value(one.start - one.setup.time)),
                    unless(one.setup.time == 0, instance_.time(one.setup.time))});
      }
      row.insert(row.end(), {instance_.start_value(one.start), instance_.end_value(one.end),
                             instance_.due_value(one.job),
                             unless(one.tardiness == 0, instance_.time(one.tardiness)),
                             unless(is_down, instance_.cost(one.cost))});
      return is_down ? row : with_own(std::move(row), one);
    });
  }

  [[nodiscard]] Columns with_own(Columns columns) const {
    if (!instance_.previous.empty()) columns.push_back({"change"});
    for (std::string name :
         instance_.own_columns ? instance_.own_columns->names : std::vector<std::string>{}) {
      // Neither verify nor a reader by names may take it for one of the plan's own.
      const auto is_taken = [&] {
        return is_among(folded(name), "job machine start end offset machine_name") ||
               std::ranges::any_of(columns, [&](const auto& column) {
                 return folded(column.name) == folded(name);
               });
      };
      if (is_taken()) name += " (given)";
      columns.push_back({std::move(name)});
    }
    return columns;
  }

  [[nodiscard]] WorkbookWriter::Row with_own(WorkbookWriter::Row row,
                                             const ScheduledJob& one) const {
    if (!instance_.previous.empty()) row.emplace_back(change_of(instance_, one));
    if (instance_.own_columns)
      std::ranges::transform(instance_.own_columns->rows[one.job], std::back_inserter(row),
                             cell_value);
    return row;
  }

  const Instance& instance_;
  const GeneralSolution& solution_;
  ScheduleTable table_;
  WorkbookWriter writer_;
};

}  // namespace

std::string schedule_workbook(const std::string& name, const Instance& instance,
                              const GeneralSolution& solution) {
  return PlanWorkbook(name, instance, solution).write();
}

}  // namespace mega
