#include "io/text/words.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "io/text/strings.hpp"

namespace mega {
namespace {

/// The plain spelling of one character of UTF-8.
std::string_view plain_form(std::string_view character) {
  constexpr auto kForms = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"àáâãäåÀÁÂÃÄÅª", "a"},
      {"çÇ", "c"},
      {"èéêëÈÉÊË", "e"},
      {"ìíîïÌÍÎÏᵢ", "i"},
      {"ⱼ", "j"},
      {"ñÑ", "n"},
      {"òóôõöÒÓÔÕÖº°", "o"},
      {"ùúûüÙÚÛÜ", "u"},
      {"ß", "ss"},
      {"№", "no"},
      {"αΑ", "alpha"},
      {"βΒ", "beta"},
      {"Σ∑", "sum"},
      {"⌀Ø", "avg"},
      {"€£¥", "$"},
      {"’", "'"},
      {"（", "("},
      {"）", ")"},
      {"‐‑–—−", "-"},
      {"\u00A0\u202F\u2009\u3000", " "},
      {"\u0300\u0301\u0302\u0303\u0308\u0327\u00AD\u200B", ""},
  });
  for (const auto& [characters, plain] : kForms) {
    if (characters.find(character) != std::string_view::npos) return plain;
  }
  return character;
}

}  // namespace

std::string folded(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
    for (end = at + 1; end < text.size() && continues_character(text[end]);) ++end;
    plain += end == at + 1 ? text.substr(at, 1) : plain_form(text.substr(at, end - at));
  }
  return lower_case(plain);
}

std::vector<std::string> words_of(std::string_view folded_text) {
  const auto in_word = [](char c) { return is_letter(c) || is_digit(c); };
  std::vector<std::string> words;
  for (const char *at = folded_text.begin(), *end = at; at != folded_text.end(); at = end) {
    at = std::find_if(at, folded_text.end(), in_word);
    end = std::find_if_not(at, folded_text.end(), in_word);
    if (at != end) words.emplace_back(at, end);
  }
  return words;
}

std::vector<std::string_view> listed_words(std::string_view list) {
  std::vector<std::string_view> words;
  any_listed(list, [&](std::string_view word) {
    words.push_back(word);
    return false;
  });
  return words;
}

bool is_among(std::string_view word, std::string_view list) {
  return any_listed(list, [&](std::string_view entry) {
    return entry.ends_with('*') ? word.starts_with(entry.substr(0, entry.size() - 1))
                                : word == entry;
  });
}

}  // namespace mega
