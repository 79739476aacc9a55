#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace mega {

inline constexpr std::size_t kMaxFileBytes = std::size_t{256} << 20;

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

/// Takes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark for the first two, and else
/// Windows-1252. Throws InputError for a workbook or other binary data.
Text decode_text(std::string name, std::string bytes);
/// Also reads pipes. Throws InputError.
Text read_text(const std::filesystem::path& path);

/// Without white space at either end, of any kind that spreadsheets leave there.
std::string_view trimmed(std::string_view text);
/// Of ASCII letters alone.
std::string lower_case(std::string_view text);
/// Cut to about `most` bytes, and with no character that a terminal would act on.
std::string printable(std::string_view text, std::size_t most = 60);
/// printable() in quotation marks, for a message.
std::string cited(std::string_view text);
/// To three significant digits.
std::string percent(double share);

}  // namespace mega
