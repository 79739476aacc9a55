#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace mega {

/// A number exactly as it was typed: digits / 10^places, without trailing zeros after the point.
/// A change of unit can make the decimals repeat, and then it is also divided by `divisor`.
struct Decimal {
  static constexpr int kMostPlaces = 36;

  std::int64_t digits = 0;
  int places = 0;
  std::int64_t divisor = 1;  ///< Has no factor 2 or 5.

  /// Reads [sign] digits [. digits] [e exponent]. Nothing for other text, or beyond 63 bits.
  static std::optional<Decimal> parse(std::string_view text);
  /// The same, but it drops the decimals that do not fit.
  static std::optional<Decimal> parse_nearest(std::string_view text);
  /// Both are below 2³¹, and the denominator is above 0.
  static Decimal fraction(std::int64_t numerator, std::int64_t denominator);
  /// Whether parse() fails only for lack of range.
  static bool is_well_formed(std::string_view text);

  /// The number in units of 10^-to, rounded towards 0. Nothing beyond 63 bits.
  [[nodiscard]] std::optional<std::int64_t> scaled(int to) const;
  /// The nearest number of at most `to` places.
  [[nodiscard]] Decimal rounded(int to) const;
  /// The short number that it is but for a double's last digits, as 0.30000000000000004, or itself.
  [[nodiscard]] Decimal without_noise() const;
  [[nodiscard]] double value() const;
  /// Without exponent or trailing zeros. Repeating decimals are rounded after six more places.
  [[nodiscard]] std::string text() const;

  bool operator==(const Decimal&) const = default;
};

/// −1, 0 or 1 as a is below, equal to or above b.
int compare(const Decimal& a, const Decimal& b);

/// Both are exact to 18 digits. Nothing if the whole part is beyond 63 bits.
std::optional<Decimal> sum(const Decimal& a, const Decimal& b);
inline std::optional<Decimal> difference(const Decimal& a, const Decimal& b) {
  return sum(a, {-b.digits, b.places, b.divisor});
}
std::optional<Decimal> product(const Decimal& a, const Decimal& b);

/// floor(a · b) for numbers that are not negative. Nothing beyond 63 bits.
std::optional<std::int64_t> floor_of_product(const Decimal& a, const Decimal& b);

}  // namespace mega
