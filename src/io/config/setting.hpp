#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "io/text/json.hpp"
#include "io/text/text.hpp"

namespace mega {

/// A value of a config, and where it was given.
struct Setting {
  std::shared_ptr<const Json> value;
  std::shared_ptr<const Text> file;  ///< Null for the command line; empty if there was no text.
  JsonPath path;                     ///< Within the file.

  /// For a message; `inside` goes on from `path`.
  [[nodiscard]] std::string place(const JsonPath& inside = {}) const;
  /// A part of the value.
  [[nodiscard]] Setting part(const Json& item, const std::string& step) const;
  [[noreturn]] void fail(const std::string& cause) const;
};

/// Whether the dotted `key` is `group` or lies inside it.
inline bool is_within(std::string_view key, std::string_view group) {
  return key.starts_with(group) && (key.size() == group.size() || key[group.size()] == '.');
}

}  // namespace mega
