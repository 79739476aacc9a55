#include "io/input/review/item_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "io/input/tables/summary_rows.hpp"
#include "io/text/strings.hpp"
#include "io/text/words.hpp"

namespace mega {
namespace {

class ItemJoin {
 public:
  ItemJoin(JobGrid& jobs, const SideTable& items, std::size_t own_key, std::size_t their_key)
      : jobs_(jobs), items_(items), own_key_(own_key), their_key_(their_key) {
    for (const Row& row : items.rows) {
      if (is_filled(row[their_key])) rows_of_[folded(row[their_key].text)].push_back(&row);
    }
  }

  [[nodiscard]] bool matches_any() const {
    return std::ranges::any_of(
        jobs_.rows, [&](const Row& job) { return rows_of_.contains(folded(job[own_key_].text)); });
  }

  void join() {
    const Columns theirs = Columns::named(items_.header);
    const bool repeats =
        std::ranges::any_of(rows_of_, [](const auto& entry) { return entry.second.size() > 1; });
    const std::optional<std::size_t> machine = theirs.index(Role::kMachines);
    const std::optional<std::size_t> time = theirs.index(Role::kP);
    const bool is_routing = repeats && machine && time;
    share_places();
    for (std::size_t column = 0; column < items_.header.size(); ++column) {
      if (column == their_key_ || (is_routing && (column == machine || column == time))) continue;
      Heading heading = items_.headings[column];
      heading.rank += 8 * kColumnNames.size();  // The jobs' own column comes first.
      add(std::move(heading), column, [](const Row&) { return true; });
    }
    if (is_routing) add_durations(*machine, *time);
  }

 private:
  /// Offsets from here on are those of the items' cells.
  void share_places() {
    constexpr std::size_t kBeyondAnyFile = std::size_t{1} << 48;
    for (const Cell& cell : jobs_.rows.front())
      shift_ = std::max(shift_, cell.offset / kBeyondAnyFile);
    shift_ = (shift_ + 1) * kBeyondAnyFile;
    jobs_.places.cell = [own = jobs_.places.cell, theirs = items_.places.cell,
                         shift = shift_](std::size_t offset) {
      return offset < shift ? own(offset) : theirs(offset - shift);
    };
  }

  void add_durations(std::size_t machine, std::size_t time) {
    std::vector<std::string> names;
    for (const Row& row : items_.rows) {
      if (!is_filled(row[machine])) items_.places.fail(row[0].offset, "the machine is missing");
      const auto same = [&](const Row& other) {
        return folded(other[machine].text) == folded(row[machine].text);
      };
      if (std::ranges::count(names, folded(row[machine].text)) > 0) continue;
      names.push_back(folded(row[machine].text));
      Heading heading = items_.headings[time];
      heading.machine = row[machine].text;
      heading.text += ", " + heading.machine;
      add(std::move(heading), time, same);
    }
  }

  /// From the rows for a job's item that pass the test. They must agree.
  template <class Test>
  void add(Heading heading, std::size_t column, const Test& applies) {
    std::vector<Cell> cells;
    cells.reserve(jobs_.rows.size());
    for (const Row& job : jobs_.rows) {
      Cell& cell = cells.emplace_back(Cell{{}, job[own_key_].offset});
      for (const Row* const row : rows_for(job)) {
        const Cell& given = (*row)[column];
        if (!applies(*row) || !is_filled(given)) continue;
        if (is_filled(cell) && cell.text != given.text && is_used(heading.role) &&
            heading.role != Role::kId)
          items_.places.fail(given.offset, fmt::format("{} has another {} in an earlier row",
                                                       cited(job[own_key_].text),
                                                       cited(items_.header[column].text)));
        cell = {given.text, given.offset + shift_, given.kind};
      }
    }
    jobs_.add_column(std::move(heading), std::move(cells));
  }

  [[nodiscard]] std::span<const Row* const> rows_for(const Row& job) const {
    const Cell& key = job[own_key_];
    if (const auto found = rows_of_.find(folded(key.text)); found != rows_of_.end())
      return found->second;
    if (is_filled(key) && label_of(key.text) < RowLabel::kMentionsTotal)
      jobs_.places.fail(key.offset,
                        fmt::format("{} has no row for {}", items_.places.table, cited(key.text)));
    return {};
  }

  JobGrid& jobs_;
  const SideTable& items_;
  std::size_t own_key_;
  std::size_t their_key_;
  std::map<std::string, std::vector<const Row*>> rows_of_;
  std::size_t shift_ = 0;
};

}  // namespace

bool add_item_columns(JobGrid& jobs, const SideTable& items, Notes& notes) {
  for (std::size_t theirs = 0; theirs < items.headings.size(); ++theirs) {
    const Heading& key = items.headings[theirs];
    if (is_number(key.role) || key.role == Role::kMachines || key.key.empty()) continue;
    for (std::size_t own = 0; own < jobs.columns.headings().size(); ++own) {
      // The first column may have another name there, such as Part for Item.
      const Heading& heading = jobs.columns.headings()[own];
      const bool are_ids = theirs == 0 && key.role == Role::kId && heading.role == Role::kId;
      if (heading.key != key.key && !are_ids) continue;
      ItemJoin join(jobs, items, own, theirs);
      if (!join.matches_any()) continue;
      notes.note(fmt::format("{} adds its columns to the jobs, by {}", cited(items.name),
                             jobs.columns.label(own)));
      jobs.columns.revise([&](std::vector<Heading>& headings) {
        if (!is_used(headings[own].role)) headings[own].role = Role::kIrrelevant;
        headings[own].why_not = "the key to " + cited(items.name);
      });
      join.join();
      return true;
    }
  }
  return false;
}

}  // namespace mega
