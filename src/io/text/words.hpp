#pragma once

// Matching what people type against lists of known words.

#include <algorithm>
#include <numeric>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mega {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
/// In folded text. The bytes of other scripts count.
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c & 0x80) != 0; }

/// Takes the characters that pass the test off the front of `text`, and returns them.
template <class Test>
std::string_view take_while(std::string_view& text, Test test) {
  const std::string_view run(text.begin(), std::ranges::find_if_not(text, test));
  text.remove_prefix(run.size());
  return run;
}

/// In lower case and without accents. α is "alpha", a currency sign is $, and any dash is a hyphen.
std::string folded(std::string_view text);

/// The runs of letters and digits.
std::vector<std::string> words_of(std::string_view folded_text);

/// With nothing between.
inline std::string joined(std::span<const std::string> words) {
  return std::accumulate(words.begin(), words.end(), std::string());
}

/// The words of a list with one space between.
std::vector<std::string_view> listed_words(std::string_view list);

/// Whether test(entry) holds for one word of such a list.
template <class Test>
bool any_listed(std::string_view list, Test test) {
  for (std::size_t at = 0, end = 0; at < list.size(); at = end + 1) {
    end = std::min(list.find(' ', at), list.size());
    if (test(list.substr(at, end - at))) return true;
  }
  return false;
}

/// An entry that ends in * stands for all words that begin so.
bool is_among(std::string_view word, std::string_view list);

}  // namespace mega
