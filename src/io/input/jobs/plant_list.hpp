#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/text/decimal.hpp"

namespace mega {

/// What a file says of its machines and set-ups, in the user's units.
struct PlantList {
  struct Machine {
    std::string name{};
    Decimal available_from{};
    std::optional<std::uint32_t> setups{};  ///< Its place in `tables`.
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
    for (auto& table : plant.tables) {
      for (auto& entry : table.time) time(entry, "a set-up time", kNoJob);
      for (auto& entry : table.first) time(entry, "a set-up time", kNoJob);
      for (auto& entry : table.cost) cost(entry);
    }
  }

  /// Empty unless the file lists them or has durations for each. Then no other number will do.
  std::vector<Machine> machines;
  std::vector<Durations> durations;  ///< For each job, or empty.
  std::vector<Table> tables;         ///< Without `machines`, all have the first.
  std::uint32_t families = 0;
  std::vector<std::uint32_t> family;  ///< Of each job, if there are tables.
};

}  // namespace mega
