#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "io/config/calendar_settings.hpp"
#include "io/config/settings.hpp"
#include "mega/options.hpp"

namespace mega {

using OptionalPath = std::optional<std::filesystem::path>;

struct Outputs {
  OptionalPath result;
  OptionalPath schedule;
  OptionalPath history;
  OptionalPath report;
  OptionalPath summary;
  OptionalPath checkpoint;
  double checkpoint_seconds = 5;

  [[nodiscard]] bool need_history() const { return history || report; }
};

/// One run's settings, checked and typed. Paths are absolute.
struct Config {
  std::optional<std::uint32_t> benchmark_n;
  std::optional<std::uint32_t> benchmark_k;
  OptionalPath file;
  std::optional<std::uint32_t> file_k;
  std::optional<std::string> sheet;
  std::optional<std::vector<std::string>> columns;
  std::optional<std::variant<Decimal, std::string>> alpha;  ///< For the jobs that have none.
  std::optional<std::variant<Decimal, std::string>> beta;
  std::optional<Setting> priorities;
  std::optional<Setting> tables;  ///< A list of absolute paths and of objects of columns.
  OptionalPath previous;
  std::optional<Setting> jobs;
  std::optional<Setting> machine_list;  ///< These two go with `jobs`.
  std::optional<Setting> setups;
  std::shared_ptr<const JobList> typed_jobs;  ///< `jobs`, where the caller had them as numbers.
  std::optional<Decimal> h;
  /// A number in the durations' unit, or a text such as "3 h" or "2026-12-18 16:00".
  std::optional<std::variant<Decimal, std::string>> due_date;
  CalendarSettings calendar;
  Timeline timeline;  ///< What `calendar` says.
  std::optional<std::uint32_t> machines;
  bool mutation_rate_given = false;  ///< Its default depends on the instance.
  Options options;                   ///< Without the things that depend on the instance.
  std::optional<Decimal> stop_cost;  ///< In the user's units.
  Outputs output;
  OptionalPath reference_file;
  std::optional<std::string> reference_column;
};

/// Every key that takes a value, dotted, in the order of the manual.
const std::vector<std::string>& config_keys();

/// Throws InputError.
Config read_config(const Settings& settings);

/// Nested, with the defaults of `options`; it can be run again from any folder.
Json config_json(Config config, const Options& options);

}  // namespace mega
