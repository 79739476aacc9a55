#include "io/calendar/amount.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "io/text/strings.hpp"
#include "io/text/words.hpp"

namespace mega {
namespace {

class AmountParser {
 public:
  AmountParser(std::string_view cell, Unit clock_unit)
      : text_(folded(cell)), rest_(text_), clock_unit_(clock_unit) {}

  std::optional<Amount> parse() {
    skip_currency();
    if (rest_.starts_with("pt")) rest_.remove_prefix(2);  // ISO 8601.
    if (rest_.starts_with('-') && rest_.find_first_not_of("-$ ") == std::string_view::npos)
      return Amount{.terms = {{CellNumber("0"), {}}}, .per = {}, .is_dash = true};
    while (!rest_.empty() && (is_digit(rest_.front()) || amount_.terms.empty())) {
      if (!take_term()) return std::nullopt;
    }
    skip_currency();
    if (amount_.terms.empty() || (!rest_.empty() && !take_per())) return std::nullopt;
    return std::move(amount_);
  }

 private:
  std::string_view take_trimmed(bool (*test)(char)) {
    const std::string_view taken = take_while(rest_, test);
    rest_ = trimmed(rest_);
    return trimmed(taken);
  }

  /// Takes the next word if `wanted` accepts it.
  template <class Wanted>
  auto take_word(Wanted wanted) {
    const std::string_view before = rest_;
    const auto found = wanted(take_trimmed(is_letter));
    if (!found) rest_ = before;
    if (found && (rest_.starts_with('.') || rest_.starts_with(',')))
      rest_ = trimmed(rest_.substr(1));
    return found;
  }

  void skip_currency() {
    if (rest_.starts_with("r$")) rest_.remove_prefix(1);
    if (rest_.starts_with('$')) rest_ = trimmed(rest_.substr(1));
    take_word([](std::string_view word) { return is_among(word, kCurrencyWords); });
  }

  bool take_term() {
    const std::string_view number = take_trimmed([](char c) {
      return is_digit(c) || std::string_view(".,:' -").find(c) != std::string::npos;
    });
    std::optional<Unit> unit = take_word(unit_named);
    if (number.find(':') != std::string_view::npos) return add_clock(number, unit);
    if (!unit && !amount_.terms.empty()) {  // The 30 of 1h30.
      if (amount_.terms.back().unit != Unit::kHour) return false;
      unit = Unit::kMinute;
    }
    return add(number, unit);
  }

  bool add_clock(std::string_view clock, std::optional<Unit> named) {
    const auto colons = std::ranges::count(clock, ':');
    Unit unit = colons == 2 ? Unit::kHour : named.value_or(clock_unit_);
    if (colons > 2 || (unit != Unit::kHour && unit != Unit::kMinute) || !is_digit(clock.front()))
      return false;
    amount_.is_clock = amount_.terms.empty() && !named && unit == Unit::kHour;
    for (std::size_t at = 0, end = 0; at <= clock.size(); at = end + 1) {
      end = std::min(clock.find(':', at), clock.size());
      std::string part(clock.substr(at, end - at));
      const std::size_t whole = std::min(part.find_first_not_of("0123456789"), part.size());
      if (at > 0 && (whole != 2 || part.front() > '5')) return false;
      if (whole < part.size()) {
        if (unit != Unit::kSecond) return false;
        part += "0000";  // So that three decimals cannot be thousands.
      }
      if (!add(part, unit)) return false;
      unit = unit == Unit::kHour ? Unit::kMinute : Unit::kSecond;
    }
    return true;
  }

  /// Only the first term may be negative, and each has a smaller unit than the last.
  bool add(std::string_view number, std::optional<Unit> unit) {
    std::vector<Amount::Term>& terms = amount_.terms;
    if (!terms.empty() && (unit >= terms.back().unit || terms.front().number.reading()[0] == '-'))
      return false;
    terms.push_back({CellNumber(number), unit});
    return terms.back().number.is_number();
  }

  bool take_per() {
    if (rest_.starts_with('/')) {
      rest_ = trimmed(rest_.substr(1));
    } else if (!take_word([](std::string_view word) { return is_among(word, kPerWords); })) {
      return false;
    }
    amount_.per = take_word(unit_named);
    return amount_.per && rest_.empty() && !amount_.terms.front().unit;
  }

  std::string text_;
  std::string_view rest_;
  Unit clock_unit_;
  Amount amount_;
};

}  // namespace

std::string duration_text(double seconds) {
  if (std::isnan(seconds) || seconds < 0 || seconds > 1e12) return fmt::format("{:g} s", seconds);
  const std::int64_t all = std::llround(seconds * 1000);
  return fmt::format("{}:{:02}:{:02}{}", all / 3'600'000, all / 60'000 % 60, all / 1000 % 60,
                     all % 1000 == 0 ? "" : fmt::format(".{:03}", all % 1000));
}

std::optional<Amount> Amount::parse(std::string_view cell, Unit clock_unit) {
  if (CellNumber number(cell); number.is_number()) return Amount{{{std::move(number), {}}}, {}};
  return AmountParser(cell, clock_unit).parse();
}

}  // namespace mega
