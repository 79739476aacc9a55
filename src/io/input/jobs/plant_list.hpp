#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/text/decimal.hpp"
#include "mega/general_problem.hpp"

namespace mega {

/// Jobs times machines, where durations depend on the machine.
inline constexpr std::size_t kMostDurations = 16'000'000;
/// In all tables of set-ups together, as they are laid out.
inline constexpr std::size_t kMostSetupEntries = std::size_t{2} * kMaxFamilies * kMaxFamilies;

/// What a file says of its machines and set-ups, in the user's units.
struct PlantList {
  struct Machine {
    std::string name{};
    Decimal available_from{};
    std::optional<std::uint32_t> setups{};       ///< Its place in `tables`.
    std::optional<std::uint32_t> last_family{};  ///< Of the job that it ran before the plan.
  };
  struct DownTime {
    std::uint32_t machine;
    Decimal from;
    Decimal until;
  };
  /// Whether a job must start at its release time.
  enum class Hold : std::uint8_t {
    kFree,
    kFixed,
    kRunning,  ///< It needs no set-up either.
  };
  /// As a SetupTable. Any of the three may be empty.
  struct Table {
    std::vector<Decimal> time;
    std::vector<Decimal> cost;
    std::vector<Decimal> first;
  };
  /// One for each machine, and nothing where it is barred. Empty: the job's p, on all.
  using Durations = std::vector<std::optional<Decimal>>;

  /// Calls time(value, name, job or nothing) for each time, and cost(value) for each cost.
  template <class Self, class Time, class Cost>
  static void for_each_number(Self& plant, Time time, Cost cost) {
    for (std::size_t job = 0; job < plant.durations.size(); ++job) {
      for (auto& p : plant.durations[job]) {
        if (p) time(*p, "p", std::optional(job));
      }
    }
    constexpr std::optional<std::size_t> kNoJob;
    for (auto& machine : plant.machines) time(machine.available_from, "available_from", kNoJob);
    for (auto& down : plant.down_times) {
      for (auto* const bound : {&down.from, &down.until}) time(*bound, "a down time", kNoJob);
    }
    for (auto& table : plant.tables) {
      for (auto& entry : table.time) time(entry, "a set-up time", kNoJob);
      for (auto& entry : table.first) time(entry, "a set-up time", kNoJob);
      for (auto& entry : table.cost) cost(entry);
    }
  }

  /// Lists them up to this number. A job that is confined to some stays so.
  void add_machines(std::uint32_t count) {
    machines.resize(count, {.setups = tables.empty() ? std::nullopt : std::optional(0U)});
    for (Durations& of_job : durations) of_job.resize(of_job.empty() ? 0 : count);
  }

  /// Empty unless the file names them or has durations for each.
  std::vector<Machine> machines;
  bool may_have_more = false;        ///< They are only known from the jobs that name them.
  std::vector<DownTime> down_times;  ///< In order, and apart on each machine.
  std::vector<Hold> holds;           ///< For each job, or empty.
  std::vector<Durations> durations;  ///< For each job, or empty.
  std::vector<Table> tables;         ///< Without `machines`, all have the first.
  std::uint32_t families = 0;
  std::vector<std::uint32_t> family;  ///< Of each job, if there are tables.
};

}  // namespace mega
