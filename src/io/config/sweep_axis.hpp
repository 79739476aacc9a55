#pragma once

#include <functional>
#include <string>
#include <vector>

#include "io/config/setting.hpp"

namespace mega {

/// One axis of a sweep. An axis named "a, b" is joined: it moves both keys through a list of pairs.
struct SweepAxis {
  Setting list;  ///< As it was given, for messages.
  std::vector<std::string> keys;
  std::vector<std::vector<Setting>> points;  ///< Each has a value for every key.

  [[nodiscard]] std::string name() const;

  /// If the axis is joined, starts with `key` and has `value` there, keeps only those points.
  bool select(const std::string& key, const Json& value);
  /// Drops keys, and then points that no longer differ. True if it dropped any key.
  bool drop_keys(const std::function<bool(const std::string&)>& unwanted);
  /// Where the axis sweeps whole groups such as "ga", sets `key` in each of them.
  void set_inside_values(const std::string& key, const Json& value);
};

/// The keys in an axis's name.
std::vector<std::string> axis_keys(const std::string& name);

/// Appends the axis that a list stands for, or those that an object nests. Throws InputError.
void read_axes(const std::string& name, const Setting& list, std::vector<SweepAxis>& axes);

}  // namespace mega
