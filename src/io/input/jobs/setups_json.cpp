#include "io/input/jobs/setups_json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "io/text/strings.hpp"

namespace mega {
namespace {

/// For each family of the list, its row and column in a table as it is given. Nothing where that
/// table needs none.
using Positions = std::vector<std::optional<std::size_t>>;

class SetupsReader {
 public:
  SetupsReader(std::span<const PlacedJson> given,
               const std::function<PlacedJson(std::size_t)>& family_of, JsonTimes& times,
               JobList& list)
      : given_(given), family_of_(family_of), times_(times), list_(list), plant_(list.plant) {}

  void read() {
    for (const PlacedJson& table : given_) {
      if (!table->is_object())
        table.fail(R"(setups must be an object such as {"time": [[0, 1], [5, 0]]})");
      table.expect_keys("families time cost first", "setups", list_.notes);
    }
    if (std::ranges::any_of(given_, is_by_family)) read_job_families();
    number_families();
    if (given_.size() * plant_.families * plant_.families > kMostSetupEntries) {
      given_.front().fail(
          fmt::format("{} tables of set-ups for {} families have more than the limit of {} entries",
                      given_.size(), plant_.families, kMostSetupEntries));
    }
    for (std::uint32_t table = 0; table < given_.size(); ++table) read_table(table);
  }

 private:
  [[nodiscard]] std::size_t jobs() const { return list_.jobs.size(); }

  void read_job_families() {
    for (std::size_t job = 0; job < jobs(); ++job) {
      const PlacedJson family = family_of_(job);
      names_.push_back(family ? json_name(*family) : std::nullopt);
      if (family && !names_.back())
        family.fail(
            fmt::format("job {}: a family is a number, or a string that is not empty", job + 1));
    }
  }

  /// If any table is by job, each job is its own family in all of them.
  void number_families() {
    const auto by_job = std::ranges::find_if_not(given_, is_by_family);
    std::unordered_map<std::string, std::uint32_t> numbers;
    for (std::size_t job = 0; job < jobs(); ++job) {
      const std::string name =
          by_job == given_.end() ? names_[job].value_or("") : std::to_string(job);
      plant_.family.push_back(numbers.try_emplace(name, numbers.size()).first->second);
      if (numbers.size() <= kMaxFamilies) continue;
      if (by_job == given_.end())
        given_.front().fail(
            fmt::format("the jobs have more than the limit of {} families", kMaxFamilies));
      by_job->fail(fmt::format(
          R"(set-ups by job take at most {} jobs, not {}; name "families", and give each job one)",
          kMaxFamilies, jobs()));
    }
    plant_.families = static_cast<std::uint32_t>(numbers.size());
  }

  [[nodiscard]] bool needs(std::uint32_t table, std::size_t job) const {
    if (plant_.durations.empty() || plant_.durations[job].empty()) return true;
    for (std::size_t m = 0; m < plant_.machines.size(); ++m) {
      if (plant_.machines[m].setups == table && plant_.durations[job][m]) return true;
    }
    return false;
  }

  [[nodiscard]] Positions positions_in(std::uint32_t table) const {
    Positions positions(plant_.families);
    const PlacedJson families = given_[table]["families"];
    if (!families) {
      std::iota(positions.begin(), positions.end(), std::size_t{0});
      return positions;
    }
    if (!families->is_array() || families->empty())
      families.fail("families must be a list of names");
    std::unordered_map<std::string, std::size_t> known;
    for (const Json& entry : *families) {
      const std::optional<std::string> name = json_name(entry);
      if (!name) families[known.size()].fail("a family is a number, or a string that is not empty");
      if (!known.emplace(*name, known.size()).second)
        families[known.size()].fail(fmt::format("the family {} is listed twice", cited(*name)));
    }
    for (std::size_t job = 0; job < jobs(); ++job) {
      if (const auto found = known.find(names_[job].value_or("")); found != known.end()) {
        positions[plant_.family[job]] = found->second;
      } else if (needs(table, job)) {
        Mentions listed;
        for (const Json& entry : *families) listed.add([&] { return cited(*json_name(entry)); });
        family_of_(job).fail(fmt::format(
            "job {}: {}; the set-ups are for {}", job + 1,
            names_[job] ? "there is no family " + cited(*names_[job]) : "it has no family",
            listed.text()));
      }
    }
    return positions;
  }

  void read_table(std::uint32_t number) {
    const PlacedJson& table = given_[number];
    const Positions positions = positions_in(number);
    const std::size_t size = is_by_family(table) ? table["families"]->size() : jobs();
    const char* const each = is_by_family(table) ? "family" : "job";
    const auto require_list = [&](const PlacedJson& list, const std::string& name,
                                  const char* items) {
      if (list && list->is_array() && list->size() == size) return;
      list.fail(fmt::format(
          "{} needs {} {}, one for each {}, {}", name, size, items, each,
          list && list->is_array() ? fmt::format("not {}", list->size()) : "in a list"));
    };
    // Rows that no job needs are read too, so that a fault in them is not left for a later day.
    const auto read_row = [&](const PlacedJson& row, const std::string& name, bool is_cost) {
      require_list(row, name, "numbers");
      std::vector<Decimal> values;
      const std::function<std::string()> place = [&] { return row[values.size()].place(); };
      for (const Json& entry : *row) {
        values.push_back(is_cost ? json_amount(entry, "a set-up cost", place)
                                 : times_.length(entry, "a set-up time", place));
      }
      std::vector<Decimal> laid_out;
      for (const std::optional<std::size_t> at : positions)
        laid_out.push_back(at ? values[*at] : Decimal{});
      return laid_out;
    };
    const auto read_matrix = [&](const char* key, bool is_cost) {
      std::vector<Decimal> entries;
      const PlacedJson matrix = table[key];
      if (!matrix) return entries;
      require_list(matrix, fmt::format("setups.{}", key), "rows");
      entries.resize(positions.size() * positions.size());
      for (std::size_t row = 0; row < size; ++row) {
        const std::vector<Decimal> values =
            read_row(matrix[row], fmt::format("row {} of setups.{}", row + 1, key), is_cost);
        for (std::size_t family = 0; family < positions.size(); ++family) {
          if (positions[family] == row)
            std::ranges::copy(values, &entries[family * positions.size()]);
        }
      }
      return entries;
    };
    PlantList::Table& made = plant_.tables.emplace_back();
    made.time = read_matrix("time", false);
    made.cost = read_matrix("cost", true);
    if (table["first"]) made.first = read_row(table["first"], "setups.first", false);
  }

  std::span<const PlacedJson> given_;
  const std::function<PlacedJson(std::size_t)>& family_of_;
  JsonTimes& times_;
  JobList& list_;
  PlantList& plant_;
  std::vector<std::optional<std::string>> names_;  ///< Of each job's family.
};

}  // namespace

void read_setups(std::span<const PlacedJson> given,
                 const std::function<PlacedJson(std::size_t)>& family_of, JsonTimes& times,
                 JobList& list) {
  if (!given.empty()) SetupsReader(given, family_of, times, list).read();
}

}  // namespace mega
