#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace mega {

/// Whether this byte of UTF-8 is not the first of its character.
inline bool continues_character(char c) { return (static_cast<unsigned char>(c) & 0xC0) == 0x80; }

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
