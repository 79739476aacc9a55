#include "io/config/config.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <sstream>
#include <type_traits>

#include "io/config/names.hpp"
#include "io/text/strings.hpp"
#include "mega/errors.hpp"
#include "solver/option_ranges.hpp"

namespace mega {
namespace {

/// The one list of keys. Calls visit(key, member [, range]) for each.
template <class Visit>
void for_each_key(Config& config, Visit visit) {
  visit("instance.benchmark.n", config.benchmark_n, OptionRange{1, kMaxJobs});
  visit("instance.benchmark.k", config.benchmark_k, OptionRange{1});
  visit("instance.file", config.file);
  visit("instance.k", config.file_k, OptionRange{1});
  visit("instance.sheet", config.sheet);
  visit("instance.jobs", config.jobs);
  visit("instance.machines", config.machine_list);
  visit("instance.setups", config.setups);
  visit("instance.columns", config.columns);
  visit("instance.unit", config.calendar.unit);
  visit("instance.alpha", config.alpha);
  visit("instance.beta", config.beta);
  visit("instance.priorities", config.priorities);
  visit("instance.tables", config.tables);
  visit("previous", config.previous);
  visit("h", config.h);
  visit("due_date", config.due_date);
  visit("machines", config.machines, OptionRange{1, kMaxMachines});
  visit("calendar.from", config.calendar.from);
  visit("calendar.hours", config.calendar.hours);
  visit("calendar.closed", config.calendar.closed);
  visit("calendar.date_order", config.calendar.date_order);
  for_each_option(config.options, visit, [&](const char* key) { visit(key, config.stop_cost); });
  visit("output.result", config.output.result);
  visit("output.schedule", config.output.schedule);
  visit("output.history", config.output.history);
  visit("output.report", config.output.report);
  visit("output.summary", config.output.summary);
  visit("output.checkpoint", config.output.checkpoint);
  visit("output.checkpoint_seconds", config.output.checkpoint_seconds);
  visit("reference.file", config.reference_file);
  visit("reference.column", config.reference_column);
}

/// Turns one setting into one member.
struct ValueReader {
  const std::string& key;
  const Setting& setting;
  const std::filesystem::path& folder;
  OptionRange range;

  [[noreturn]] void expected(const std::string& what) const {
    setting.fail(
        fmt::format("{} must be {}, not {}", key, what, printable(dump_compact(*setting.value))));
  }

  template <class T>
  void read(std::optional<T>& member) const {
    read(member.emplace());
  }
  void read(Setting& member) const { member = setting; }

  void read(bool& member) const {
    if (!setting.value->is_boolean()) expected("true or false");
    member = setting.value->get<bool>();
  }

  void read(std::string& member) const {
    member = setting.value->is_string() ? setting.value->get<std::string>() : "";
    if (member.empty() || member.find('\0') != std::string::npos)
      expected("a string that is not empty");
  }

  /// A list of strings, or one string with commas between.
  void read(std::vector<std::string>& member) const {
    const Json& value = *setting.value;
    if (value.is_string()) {
      std::istringstream items(value.get<std::string>() + ',');
      for (std::string item; std::getline(items, item, ',');) {
        // A header in "p=Time, in all" may hold a comma.
        const bool goes_on = !member.empty() && member[0].find('=') != std::string::npos &&
                             item.find('=') == std::string::npos;
        goes_on ? member.back() += ',' + item : member.emplace_back(trimmed(item));
      }
    } else if (value.is_array()) {
      for (const Json& item : value)
        member.push_back(item.is_string() ? item.get<std::string>() : "");
    }
    if (!(value.is_string() || value.is_array()) || std::ranges::count(member, "") > 0)
      expected("a list of strings that are not empty");
  }

  void read(std::variant<Decimal, std::string>& member) const {
    if (setting.value->is_string()) return read(member.emplace<std::string>());
    read(member.emplace<Decimal>());
  }

  void read(std::filesystem::path& member) const {
    std::string text;
    read(text);
    member = folder / (text == "-" && key == "instance.file" ? "/dev/stdin" : text);
    // Only "." can go: ".." after a symbolic link is not the folder before it.
    if (std::find(member.begin(), member.end(), "..") == member.end())
      member = member.lexically_normal();
  }

  void read(Decimal& member) const {
    const std::optional<Decimal> number = as_decimal(*setting.value);
    if (!number || number->digits < 0) expected("a number, 0 or more, of 18 digits at most");
    member = *number;
  }

  void read(double& member) const {
    member = as_double(*setting.value);
    if (member >= range.least && (!range.has_most() || member <= range.most)) return;
    expected(range.has_most() ? fmt::format("a number from 0 to {}", range.most)
                              : "a number, 0 or more");
  }

  template <std::integral T>
  void read(T& member) const {
    const auto least = static_cast<std::uint64_t>(range.least);
    const std::uint64_t most =
        range.has_most() ? static_cast<std::uint64_t>(range.most) : std::numeric_limits<T>::max();
    std::optional<std::uint64_t> whole;
    const std::optional<Decimal> number = as_decimal(*setting.value);
    if (number && number->places == 0 && number->digits >= 0) whole = number->digits;
    if (setting.value->is_number_unsigned()) whole = setting.value->get<std::uint64_t>();
    if (!whole || *whole < least || *whole > most)
      expected(fmt::format("a whole number from {} to {}", least, most));
    member = static_cast<T>(*whole);
  }

  template <class Enum>
    requires std::is_enum_v<Enum>
  void read(Enum& member) const {
    const std::string word = setting.value->is_string() ? setting.value->get<std::string>() : "";
    const std::optional<Enum> value = value_named<Enum>(word);
    if (!value) expected(fmt::format("one of \"{}\"", fmt::join(words_for(member), "\", \"")));
    member = *value;
  }
};

/// So that the result's copy of the config can be run from any folder.
void resolve_tables(Setting& tables, const std::filesystem::path& folder) {
  Json list = tables.value->is_array() ? *tables.value : Json::array({*tables.value});
  for (Json& entry : list) {
    if (entry.is_string()) entry = (folder / entry.get<std::string>()).string();
  }
  tables.value = std::make_shared<const Json>(std::move(list));
}

}  // namespace

const std::vector<std::string>& config_keys() {
  static const std::vector<std::string> keys = [] {
    std::vector<std::string> all;
    Config any;
    for_each_key(any, [&](const char* key, auto&&... /*member*/) { all.emplace_back(key); });
    return all;
  }();
  return keys;
}

Config read_config(const Settings& settings) {
  Config config;
  for_each_key(config, [&](const std::string& key, auto& member, OptionRange range = {}) {
    if (const Setting* setting = settings.find(key))
      ValueReader{key, *setting, settings.folder(), range}.read(member);
  });

  const auto require = [&](bool holds, const std::string& key, const char* cause) {
    if (holds) return;
    if (const Setting* setting = settings.find(key)) setting->fail(cause);
    throw InputError(fmt::format("{}: {}", settings.name(), cause));
  };
  const std::array kinds{config.benchmark_n || config.benchmark_k, config.file.has_value(),
                         config.jobs.has_value()};
  require(std::count(kinds.begin(), kinds.end(), true) == 1, "instance.file",
          R"(instance must have exactly one of "benchmark", "file" and "jobs")");
  require(!kinds[0] || config.benchmark_n, "instance.benchmark.k",
          "instance.benchmark.n is missing");
  require(config.file || !config.file_k, "instance.k",
          "instance.k goes with instance.file; a benchmark's is instance.benchmark.k");
  require(config.file || !config.sheet, "instance.sheet", "instance.sheet goes with instance.file");
  require(config.jobs || !config.machine_list, "instance.machines",
          "instance.machines goes with instance.jobs; a job file has its own, and the key machines "
          "is a count");
  require(config.jobs || !config.setups, "instance.setups",
          "instance.setups goes with instance.jobs; a job file has its own");
  require(!kinds[0] || !config.columns, "instance.columns", "a benchmark has no columns");
  for (const char* key :
       {"instance.alpha", "instance.beta", "instance.priorities", "instance.tables"})
    require(!kinds[0] || settings.find(key) == nullptr, key,
            "a benchmark takes no other rates or tables");
  require(!config.previous || config.options.algorithm == Algorithm::kExact, "previous",
          R"(planning again from a previous plan needs solve, or the algorithm "exact")");
  if (config.tables) resolve_tables(*config.tables, settings.folder());
  require(!config.h || !config.due_date, "due_date", "give h or due_date, not both");
  require(config.h || config.due_date || !kinds[0], "", "there is no due date; give h or due_date");
  require(config.reference_file.has_value() == config.reference_column.has_value(),
          "reference.file", "reference needs both a file and a column");
  if (config.benchmark_n) config.benchmark_k = config.benchmark_k.value_or(1);
  config.mutation_rate_given = settings.find("ga.mutation_rate") != nullptr;
  config.timeline = read_timeline(config.calendar, settings);
  config.typed_jobs = settings.typed_jobs();
  if (config.file) config.file_k = config.file_k.value_or(1);
  return config;
}

Json config_json(Config config, const Options& options) {
  config.options = options;
  Json nested;
  for_each_key(config, [&](std::string key, const auto& member, OptionRange /*range*/ = {}) {
    Json value = value_json(member);
    // Of keys that exclude each other, only the one in use is shown.
    const bool has_default = key.starts_with("stop.") || key.starts_with("output.");
    if (value.is_null() && !has_default) return;
    std::replace(key.begin(), key.end(), '.', '/');
    nested[Json::json_pointer('/' + key)] = std::move(value);
  });
  return nested;
}

}  // namespace mega
