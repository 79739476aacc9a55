#include "io/input/jobs/changeovers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "io/input/jobs/side_values.hpp"
#include "io/text/strings.hpp"
#include "io/text/words.hpp"

namespace mega {
namespace {

bool is_changeovers(const SideTable& table) {
  return table.kind == SideTable::kChangeoverList || table.kind == SideTable::kChangeoverMatrix;
}

void require_few_families(std::size_t count, const Places& places) {
  if (count > kMaxFamilies)
    places.fail(fmt::format("the jobs have more than the limit of {} families", kMaxFamilies));
}

/// A job needs its set-up first, and after any other tool. So a family is a tool with a time.
void build_from_tools(const PlantColumns& given, JobList& list) {
  std::map<std::pair<std::string, std::string>, std::uint32_t> numbers;
  std::vector<std::pair<std::string, Decimal>> families;
  for (const PlantColumns::Job& job : given.jobs) {
    const std::string tool = folded(job.family.text);
    const auto [entry, is_new] = numbers.try_emplace({tool, job.setup.text()}, families.size());
    if (is_new) families.emplace_back(tool, job.setup);
    list.plant.family.push_back(entry->second);
    require_few_families(families.size(), given.places);
  }
  list.plant.families = static_cast<std::uint32_t>(families.size());
  PlantList::Table& table = list.plant.tables.emplace_back();
  for (const auto& [tool, first_setup] : families) {
    table.first.push_back(first_setup);
    for (const auto& [next_tool, setup] : families)
      table.time.push_back(!tool.empty() && tool == next_tool ? Decimal{} : setup);
  }
  for (PlantList::Machine& machine : list.plant.machines) machine.setups = 0;
  list.notes.note(
      fmt::format("a job needs its set-up first on a machine, and after a job with another {}",
                  *given.family_label));
}

class ChangeoverReader {
 public:
  ChangeoverReader(const PlantColumns& given, const MachineNames& machines,
                   const ReadOptions& options, JobList& list)
      : given_(given), machines_(machines), options_(options), list_(list), plant_(list.plant) {}

  void read() {
    if (!number_families()) {
      return list_.notes.warn(
          "the changeovers are not honoured: no column of the jobs names their families");
    }
    for (const SideTable& table : options_.tables.all) {
      if (table.kind == SideTable::kChangeoverList) read_list(table);
      if (table.kind == SideTable::kChangeoverMatrix) read_matrix(table);
    }
    // The more an entry names, the later it is applied.
    std::ranges::stable_sort(entries_, {}, [](const Entry& one) {
      return std::tuple(one.machine != kAny, one.before != kAny, one.after != kAny);
    });
    std::map<int, std::uint32_t> table_of;
    for (int m = 0; m < std::max<int>(static_cast<int>(plant_.machines.size()), 1); ++m) {
      const int key = std::ranges::count(entries_, m, &Entry::machine) > 0 ? m : kAny;
      if (table_of.try_emplace(key, plant_.tables.size()).second) add_table(key);
      if (!plant_.machines.empty()) plant_.machines[m].setups = table_of[key];
    }
    if (missing_)
      list_.notes.warn("these changeovers are not given, and are taken as 0: " + missing_.text());
  }

 private:
  static constexpr int kAny = -1;
  static constexpr int kFirst = -2;   ///< The machine's start.
  static constexpr int kUnused = -3;  ///< A family that no job has.

  struct Entry {
    int machine;
    int before;
    int after;
    bool is_cost;
    Decimal value;
  };

  bool number_families() {
    const std::vector<std::string> known = options_.tables.family_names();
    const bool has_wildcard = std::ranges::any_of(known, is_wildcard);
    Mentions without;
    for (std::size_t job = 0; job < given_.jobs.size(); ++job) {
      const Cell& cell = given_.jobs[job].family;
      const std::string name = given_.family_label ? cell.text : list_.names(job);
      const bool is_known = std::ranges::binary_search(known, folded(name));
      if (!is_known && !given_.family_label) {
        plant_.family.clear();
        return false;
      }
      if (name.empty()) without.add([&] { return cited(list_.names(job)); });
      if (!is_known && !name.empty() && !has_wildcard)
        given_.places.fail(cell.offset,
                           fmt::format("the changeovers have no family {}", cited(name)));
      const auto [entry, is_new] = numbers_.try_emplace(folded(name), names_.size());
      if (is_new) names_.push_back(name);
      plant_.family.push_back(entry->second);
      require_few_families(names_.size(), given_.places);
    }
    plant_.families = static_cast<std::uint32_t>(names_.size());
    if (without)
      list_.notes.warn("jobs without a family need only the changeovers that are for any: " +
                       without.text());
    return true;
  }

  static bool is_wildcard(const std::string& name) {
    return name == "*" || is_among(name, "any all other others alle");
  }

  [[nodiscard]] int family_called(const std::string& text) const {
    const std::string name = folded(text);
    if (const auto found = numbers_.find(name); found != numbers_.end() && !name.empty())
      return found->second;
    return is_wildcard(name) ? kAny : means_first(name) ? kFirst : kUnused;
  }

  void add(const SideTable& table, std::size_t offset, Entry entry) {
    if (entry.after == kFirst)
      table.places.fail(offset, "the family after the changeover is missing");
    if (entry.before == kUnused || entry.after == kUnused) return;
    if (!seen_.emplace(entry.machine, entry.before, entry.after, entry.is_cost).second)
      table.places.fail(offset, "this changeover is given twice");
    if (entry.before == kFirst && entry.is_cost && entry.value.digits > 0)
      list_.notes.warn("a cost for a machine's first set-up is not honoured");
    entries_.push_back(entry);
  }

  void read_list(const SideTable& table) {
    SideValues values(table, options_, [&](std::size_t column) {
      const SideTable::Part part = table.parts[column];
      return part == SideTable::kTime   ? Role::kSetup
             : part == SideTable::kCost ? Role::kQuantity
                                        : Role::kUnknown;
    });
    for (const Row& row : table.rows) {
      const int before = family_called(table.cell(row, SideTable::kFrom).text);
      const int after = family_called(table.cell(row, SideTable::kTo).text);
      for (const int machine : machines_in(table, table.cell(row, SideTable::kMachine))) {
        if (const auto time = values(row, table.column(SideTable::kTime), "a set-up time"))
          add(table, row[0].offset, {machine, before, after, false, *time});
        if (const auto cost = values(row, table.column(SideTable::kCost), "a set-up cost"))
          add(table, row[0].offset, {machine, before, after, true, *cost});
      }
    }
    values.add_notes(list_.notes);
    table.warn_of_unread_columns(list_.notes);
  }

  [[nodiscard]] std::vector<int> machines_in(const SideTable& table, const Cell& cell) const {
    std::vector<int> found;
    for (const std::string& name : machines_.in_cell(cell.text)) {
      const std::optional<std::uint32_t> machine = machines_.find(name);
      if (!machine)
        table.places.fail(cell.offset, fmt::format("there is no machine {}", cited(name)));
      found.push_back(static_cast<int>(*machine));
    }
    return found.empty() ? std::vector{machine_of(table)} : found;
  }

  /// The one that the table's name ends in, as in "Changeovers Mixer 1".
  [[nodiscard]] int machine_of(const SideTable& table) const {
    const std::string name = machines_.empty() ? "" : machines_.in_header(table.name);
    return name.empty() ? kAny : static_cast<int>(machines_.find(name).value());
  }

  void read_matrix(const SideTable& table) {
    const bool is_cost = table.holds_costs();
    SideValues values(table, options_, [&](std::size_t column) {
      return column == 0 ? Role::kUnknown : is_cost ? Role::kQuantity : Role::kSetup;
    });
    const int machine = machine_of(table);
    std::vector<int> after(table.header.size());
    std::ranges::transform(table.header, after.begin(),
                           [&](const Cell& cell) { return family_called(cell.text); });
    for (const Row& row : table.rows) {
      const int before = family_called(row[0].text);
      for (std::size_t column = 1; column < row.size(); ++column) {
        if (after[column] == kUnused) continue;
        if (const auto value = values(row, column, is_cost ? "a set-up cost" : "a set-up time"))
          add(table, row[column].offset, {machine, before, after[column], is_cost, *value});
      }
    }
    values.add_notes(list_.notes);
    list_.notes.note(
        fmt::format("{} gives the {} of a changeover from a row's family to a column's",
                    cited(table.name), is_cost ? "cost" : "time"));
  }

  void add_table(int machine) {
    const int count = static_cast<int>(names_.size());
    const std::size_t size = names_.size() * names_.size();
    if ((plant_.tables.size() + 1) * size > kMostSetupEntries)
      given_.places.fail(
          fmt::format("the changeovers have more than the limit of {} entries", kMostSetupEntries));
    PlantList::Table table{std::vector<Decimal>(size), std::vector<Decimal>(size),
                           std::vector<Decimal>(count)};
    std::vector<bool> is_given(size);
    for (const Entry& one : entries_) {
      if (one.machine != kAny && one.machine != machine) continue;
      for (int after = std::max(one.after, 0); after < (one.after == kAny ? count : one.after + 1);
           ++after) {
        if (one.before == kFirst && !one.is_cost) table.first[after] = one.value;
        for (int before = std::max(one.before, 0);
             before < (one.before == kAny ? count : one.before + 1); ++before) {
          if (before == after && (one.before == kAny || one.after == kAny)) continue;
          (one.is_cost ? table.cost : table.time)[before * count + after] = one.value;
          is_given[before * count + after] = true;
        }
      }
    }
    for (std::size_t i = 0; i < size; ++i) {
      const std::string& before = names_[i / count];
      const std::string& after = names_[i % count];
      if (!is_given[i] && before != after && !before.empty() && !after.empty() &&
          told_.insert(i).second)
        missing_.add([&] { return fmt::format("{} to {}", cited(before), cited(after)); });
    }
    plant_.tables.push_back(std::move(table));
  }

  const PlantColumns& given_;
  const MachineNames& machines_;
  const ReadOptions& options_;
  JobList& list_;
  PlantList& plant_;
  std::vector<std::string> names_;
  std::map<std::string, int> numbers_;
  std::vector<Entry> entries_;
  std::set<std::tuple<int, int, int, bool>> seen_;
  std::set<std::size_t> told_;
  Mentions missing_;
};

}  // namespace

bool build_changeovers(const PlantColumns& given, const MachineNames& machines,
                       const ReadOptions& options, JobList& list) {
  const bool has_setups =
      std::ranges::any_of(given.jobs, [](const auto& job) { return job.setup.digits > 0; });
  if (std::ranges::any_of(options.tables.all, is_changeovers)) {
    ChangeoverReader(given, machines, options, list).read();
  } else if (given.family_label && has_setups) {
    build_from_tools(given, list);
    return true;
  } else if (given.family_label) {
    list.notes.warn(
        fmt::format("the column {} is not honoured: there are no set-up times and no changeovers",
                    *given.family_label));
  }
  return false;
}

}  // namespace mega
