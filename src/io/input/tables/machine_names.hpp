#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace mega {

/// Finds machines in cells and headers, whatever their case, accents and spaces.
class MachineNames {
 public:
  explicit MachineNames(std::vector<std::string> names);

  [[nodiscard]] bool empty() const { return names_.empty(); }
  [[nodiscard]] const std::vector<std::string>& all() const { return names_; }
  /// By its name, or else by its number from 1.
  [[nodiscard]] std::optional<std::uint32_t> find(std::string_view name) const;
  /// The names in a cell such as "M1, M2". None stands for any machine.
  [[nodiscard]] std::vector<std::string> in_cell(std::string_view cell) const;
  [[nodiscard]] bool names_only_these(std::string_view cell) const;
  /// The machine that a header such as "Time on Lathe (h)" is for, or nothing. Without a list it
  /// knows only those like "M1" and "Press 2".
  [[nodiscard]] std::string in_header(std::string_view header) const;

 private:
  std::vector<std::string> names_;
  std::unordered_map<std::string, std::uint32_t> numbers_;
};

/// In a column of one machine's durations.
bool means_barred(std::string_view cell);

/// Without a list of them: in their natural order, so that M2 comes before M10.
std::vector<std::string> sorted_machines(std::vector<std::string> names);

}  // namespace mega
