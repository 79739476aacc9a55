#include "io/text/cell_number.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "io/text/decimal.hpp"
#include "io/text/strings.hpp"
#include "io/text/text.hpp"
#include "io/text/words.hpp"

namespace mega {
namespace {

using namespace std::string_view_literals;

bool all_digits(std::string_view text) { return std::ranges::all_of(text, is_digit); }

/// Without a currency sign, and with one spelling for minus and for a space between thousands.
std::string plain_spelling(std::string_view cell) {
  for (const std::string_view sign : {"$"sv, "€"sv, "£"sv}) {
    if (cell.starts_with(sign)) cell = trimmed(cell.substr(sign.size()));
    if (cell.ends_with(sign)) cell = trimmed(cell.substr(0, cell.size() - sign.size()));
  }
  constexpr std::array kReplacements{std::pair{"\u2212"sv, '-'}, std::pair{"\u00A0"sv, ' '},
                                     std::pair{"\u202F"sv, ' '}, std::pair{"\u2019"sv, ' '},
                                     std::pair{"'"sv, ' '}};
  std::string plain;
  while (!cell.empty()) {
    const auto* known =
        std::find_if(kReplacements.begin(), kReplacements.end(),
                     [&](const auto& entry) { return cell.starts_with(entry.first); });
    plain += known != kReplacements.end() ? known->second : cell.front();
    cell.remove_prefix(known != kReplacements.end() ? known->first.size() : 1);
  }
  return plain;
}

std::optional<std::string> read_as(std::string_view text, char point, char thousands) {
  const std::size_t sign = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  const std::size_t end = std::min(text.find_first_of(std::string{point, 'e', 'E'}), text.size());
  std::string_view whole = text.substr(sign, end - sign);
  std::string number(text.substr(0, sign));

  if (const std::size_t first = whole.find_first_of(std::string{thousands, ' '});
      first != std::string_view::npos) {
    if (first < 1 || first > 3 || whole.front() == '0' || (whole.size() - first) % 4 != 0)
      return {};
    const char mark = whole[first];
    number += whole.substr(0, first);
    for (whole.remove_prefix(first); !whole.empty(); whole.remove_prefix(4)) {
      if (whole.front() != mark) return {};
      number += whole.substr(1, 3);
    }
  }
  number += whole;
  if (!all_digits(std::string_view(number).substr(sign))) return {};
  if (text.find(thousands, end) != std::string_view::npos) return {};
  number += text.substr(end);
  std::replace(number.begin(), number.end(), point, '.');
  return Decimal::is_well_formed(number) ? std::optional(number) : std::nullopt;
}

}  // namespace

CellNumber::CellNumber(std::string_view cell) {
  if (!cell.empty() && all_digits(cell)) {
    with_point = with_comma = cell;
    return;
  }
  const std::string plain = plain_spelling(cell);
  with_point = read_as(plain, '.', ',');
  with_comma = read_as(plain, ',', '.');
}

std::string too_many_digits(std::string_view what, std::string_view text) {
  return fmt::format("{} is too large or has too many digits (18 at most): {}", what, cited(text));
}

}  // namespace mega
