#include "text/decimal.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "problem/int128.hpp"

namespace mega {
namespace {

constexpr Int128 kMostDigits = std::numeric_limits<std::int64_t>::max();

struct Spelling {
  bool negative = false;
  std::string_view whole;
  std::string_view fraction;
  int exponent = 0;
};

bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

std::string_view take_digits(std::string_view& text) {
  const auto* end =
      std::find_if(text.begin(), text.end(), [](char c) { return c < '0' || c > '9'; });
  const std::string_view digits(text.begin(), end);
  text.remove_prefix(digits.size());
  return digits;
}

std::optional<Spelling> spell(std::string_view text) {
  Spelling spelling;
  spelling.negative = take_sign(text);
  spelling.whole = take_digits(text);
  if (text.starts_with('.')) spelling.fraction = take_digits(text = text.substr(1));
  if (spelling.whole.empty() && spelling.fraction.empty()) return std::nullopt;
  if (text.starts_with('e') || text.starts_with('E')) {
    const bool negative = take_sign(text = text.substr(1));
    const std::string_view digits = take_digits(text);
    if (digits.empty()) return std::nullopt;
    // Saturates beyond the length of any file, where no run of zeros can make up for it.
    for (const char c : digits)
      spelling.exponent = std::min(spelling.exponent, 100'000'000) * 10 + (c - '0');
    if (negative) spelling.exponent = -spelling.exponent;
  }
  return text.empty() ? std::optional(spelling) : std::nullopt;
}

/// value · 10^power, rounded towards 0.
std::optional<std::int64_t> shifted(Int128 value, std::int64_t power) {
  for (; power < 0 && value != 0; ++power) value /= 10;
  for (; value != 0 && value <= kMostDigits && value >= -kMostDigits && power > 0; --power)
    value *= 10;
  if (value > kMostDigits || value < -kMostDigits) return std::nullopt;
  return static_cast<std::int64_t>(value);
}

}  // namespace

bool Decimal::is_well_formed(std::string_view text) { return spell(text).has_value(); }

std::optional<Decimal> Decimal::parse(std::string_view text) {
  const std::optional<Spelling> spelling = spell(text);
  if (!spelling) return std::nullopt;
  std::int64_t digits = 0;
  std::int64_t zeros = 0;  // Held back until another digit follows.
  for (const std::string_view part : {spelling->whole, spelling->fraction}) {
    for (const char c : part) {
      ++zeros;
      if (c == '0') continue;
      const std::optional<std::int64_t> grown = shifted(digits, zeros);
      if (!grown || *grown > kMostDigits - (c - '0')) return std::nullopt;
      digits = *grown + (c - '0');
      zeros = 0;
    }
  }
  if (digits == 0) return Decimal{};
  if (spelling->negative) digits = -digits;
  const std::int64_t power = zeros + spelling->exponent - std::ssize(spelling->fraction);
  if (power < -kMostPlaces) return std::nullopt;
  if (power < 0) return Decimal{digits, static_cast<int>(-power)};
  const std::optional<std::int64_t> whole = shifted(digits, power);
  return whole ? std::optional(Decimal{*whole, 0}) : std::nullopt;
}

std::optional<std::int64_t> Decimal::scaled(int to) const { return shifted(digits, to - places); }

double Decimal::value() const { return static_cast<double>(digits) / std::pow(10.0, places); }

std::string Decimal::text() const {
  std::string text = std::to_string(digits);
  if (places == 0) return text;
  const std::size_t sign = digits < 0 ? 1 : 0;
  const auto fraction = static_cast<std::size_t>(places);
  if (text.size() - sign <= fraction) text.insert(sign, fraction + 1 + sign - text.size(), '0');
  text.insert(text.size() - fraction, ".");
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text;
}

int compare(const Decimal& a, const Decimal& b) {
  if (a.places > b.places) return -compare(b, a);
  const std::optional<std::int64_t> scaled = a.scaled(b.places);
  if (!scaled || *scaled > b.digits) return 1;
  return *scaled < b.digits ? -1 : 0;
}

std::optional<std::int64_t> floor_of_product(const Decimal& a, const Decimal& b) {
  return shifted(Int128{a.digits} * b.digits, -a.places - b.places);
}

}  // namespace mega
