#include "io/text/decimal.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <numeric>

#include "io/text/words.hpp"
#include "model/int128.hpp"

namespace mega {
namespace {

constexpr Int128 kMostDigits = std::numeric_limits<std::int64_t>::max();

struct WrittenNumber {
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

std::optional<WrittenNumber> spell(std::string_view text) {
  WrittenNumber spelling;
  spelling.negative = take_sign(text);
  spelling.whole = take_while(text, is_digit);
  if (text.starts_with('.')) spelling.fraction = take_while(text = text.substr(1), is_digit);
  if (spelling.whole.empty() && spelling.fraction.empty()) return std::nullopt;
  if (text.starts_with('e') || text.starts_with('E')) {
    const bool negative = take_sign(text = text.substr(1));
    const std::string_view digits = take_while(text, is_digit);
    if (digits.empty()) return std::nullopt;
    // Saturates beyond the length of any file, where no run of zeros can make up for it.
    for (const char c : digits)
      spelling.exponent = std::min(spelling.exponent, 100'000'000) * 10 + (c - '0');
    if (negative) spelling.exponent = -spelling.exponent;
  }
  return text.empty() ? std::optional(spelling) : std::nullopt;
}

/// value · 10^power / divisor, rounded towards 0.
std::optional<std::int64_t> shifted(Int128 value, std::int64_t power, std::int64_t divisor = 1) {
  for (; power < 0 && value != 0; ++power) value /= 10;
  for (; value != 0 && magnitude_of(value) <= kMostDigits * divisor && power > 0; --power)
    value *= 10;
  if (divisor > 1) value /= divisor;
  if (magnitude_of(value) > kMostDigits || (value != 0 && power > 0)) return std::nullopt;
  return static_cast<std::int64_t>(value);
}

Int128 nearest_quotient(Int128 value, Int128 divisor) {
  return (value + (value < 0 ? -divisor : divisor) / 2) / divisor;
}

/// In lowest terms, and without the decimals that do not fit.
std::optional<Decimal> reduced(Int128 digits, int places, std::int64_t divisor) {
  if (divisor > 1) {
    const std::int64_t common = std::gcd(static_cast<std::int64_t>(digits % divisor), divisor);
    digits /= common;
    divisor /= common;
  }
  for (; places > 0 && (magnitude_of(digits) > kMostDigits || places > Decimal::kMostPlaces ||
                        static_cast<std::int64_t>(digits) % 10 == 0);
       --places) {
    digits = nearest_quotient(digits, 10);
  }
  if (magnitude_of(digits) > kMostDigits) return std::nullopt;
  return Decimal{static_cast<std::int64_t>(digits), places, divisor};
}

/// Two numbers over one denominator. Only a number that is dwarfed by the other loses digits.
struct Aligned {
  Aligned(const Decimal& a, const Decimal& b)
      : divisor(std::lcm(a.divisor, b.divisor)),
        places(std::max(a.places, b.places)),
        first(Int128{a.digits} * (divisor / a.divisor)),
        second(Int128{b.digits} * (divisor / b.divisor)) {
    Int128& coarser = a.places < b.places ? first : second;
    Int128& finer = a.places < b.places ? second : first;
    for (int apart = std::abs(a.places - b.places); apart > 0; --apart) {
      if (magnitude_of(coarser) < Int128{1} << 120) {
        coarser *= 10;
      } else {
        finer /= 10;
        --places;
      }
    }
  }

  std::int64_t divisor;
  int places;
  Int128 first;
  Int128 second;
};

}  // namespace

bool Decimal::is_well_formed(std::string_view text) { return spell(text).has_value(); }

std::optional<Decimal> Decimal::parse(std::string_view text) {
  // Most cells of a large file are whole numbers.
  std::int64_t plain = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), plain);
  if (error == std::errc{} && end == text.end() && plain >= 0) return Decimal{plain, 0};

  const std::optional<WrittenNumber> spelling = spell(text);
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

std::optional<Decimal> Decimal::parse_nearest(std::string_view text) {
  if (const std::optional<Decimal> exact = parse(text)) return exact;
  const std::optional<WrittenNumber> spelling = spell(text);
  if (!spelling) return std::nullopt;
  Int128 digits = 0;
  std::int64_t places = std::ssize(spelling->fraction) - spelling->exponent;
  for (const std::string_view part : {spelling->whole, spelling->fraction}) {
    for (const char c : part) {
      if (digits <= kMostDigits) {
        digits = 10 * digits + (c - '0');
      } else {
        --places;
      }
    }
  }
  if (places < 0) return std::nullopt;
  return reduced(spelling->negative ? -digits : digits,
                 static_cast<int>(std::min<std::int64_t>(places, 100)), 1);
}

Decimal Decimal::fraction(std::int64_t numerator, std::int64_t denominator) {
  Int128 digits = numerator;
  int places = 0;
  for (const int factor : {2, 5}) {
    for (; denominator % factor == 0; denominator /= factor, ++places) digits *= 10 / factor;
  }
  return reduced(digits, places, denominator).value();
}

std::optional<std::int64_t> Decimal::scaled(int to) const {
  if (to == places && divisor == 1) return digits;
  return shifted(digits, to - places, divisor);
}

Decimal Decimal::rounded(int to) const {
  Int128 numerator = digits;
  Int128 denominator = divisor;
  int at = places;
  for (; at < to && magnitude_of(numerator) < Int128{1} << 120; ++at) numerator *= 10;
  for (; at > to && denominator < Int128{1} << 120; --at) denominator *= 10;
  return reduced(nearest_quotient(numerator, denominator), at, 1).value();
}

Decimal Decimal::without_noise() const {
  constexpr std::int64_t kNoisy = 1'000'000'000'000'000;  // A double has 15 good digits.
  constexpr std::int64_t kShort = 100'000'000'000;
  if (std::abs(digits) < kNoisy) return *this;
  const int kept = places - (static_cast<int>(std::to_string(digits).size()) - 14);
  const Decimal near = Decimal{digits, places}.rounded(std::max(kept, 0));
  if (kept < 0 || std::abs(near.digits) >= kShort) return *this;
  return product(near, {1, 0, divisor}).value();
}

double Decimal::value() const {
  return static_cast<double>(digits) / std::pow(10.0, places) / static_cast<double>(divisor);
}

std::string Decimal::text() const {
  if (divisor > 1) return rounded(places + 6).text();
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
  const Aligned both(a, b);
  return static_cast<int>(both.first > both.second) - static_cast<int>(both.first < both.second);
}

std::optional<Decimal> sum(const Decimal& a, const Decimal& b) {
  const Aligned both(a, b);
  return reduced(both.first + both.second, both.places, both.divisor);
}

std::optional<Decimal> product(const Decimal& a, const Decimal& b) {
  return reduced(Int128{a.digits} * b.digits, a.places + b.places, a.divisor * b.divisor);
}

std::optional<std::int64_t> floor_of_product(const Decimal& a, const Decimal& b) {
  return shifted(Int128{a.digits} * b.digits, -a.places - b.places, a.divisor * b.divisor);
}

}  // namespace mega
