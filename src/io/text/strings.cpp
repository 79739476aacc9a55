#include "io/text/strings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace mega {

std::string_view trimmed(std::string_view text) {
  using namespace std::string_view_literals;
  constexpr std::array kSpaces{" "sv,      "\t"sv,     "\n"sv,     "\f"sv,    "\u00A0"sv,
                               "\u202F"sv, "\u200B"sv, "\u3000"sv, "\uFEFF"sv};
  const auto plain = [](char c) { return c > ' ' && c < '\x7F'; };
  for (std::size_t before = text.size() + 1; !text.empty() && text.size() < before;) {
    if (plain(text.front()) && plain(text.back())) break;
    before = text.size();
    for (const std::string_view space : kSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::string printable(std::string_view text, std::size_t most) {
  std::size_t end = std::min(most, text.size());
  while (end < text.size() && continues_character(text[end])) ++end;
  std::string shown(text.substr(0, end));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return end < text.size() ? shown + "…" : shown;
}

std::string cited(std::string_view text) { return '"' + printable(text) + '"'; }

std::string percent(double share) { return fmt::format("{:.3g}%", 100 * share); }

}  // namespace mega
