#pragma once

#include <cstddef>
#include <string>

namespace mega {

/// A user's file as valid UTF-8 with \n for every line end.
struct Text {
  std::string name;
  std::string content;

  /// "name, line L, column C" for a byte of `content`. Columns count characters.
  [[nodiscard]] std::string place(std::size_t offset) const;
  [[nodiscard]] std::size_t line_of(std::size_t offset) const;
  /// Throws InputError.
  [[noreturn]] void fail(std::size_t offset, const std::string& cause) const;
  [[noreturn]] void fail(const std::string& cause) const;
};

}  // namespace mega
