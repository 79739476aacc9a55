#include "io/workbook/number_format.hpp"

#include <algorithm>

#include "io/text/strings.hpp"

namespace mega::workbook {

NumberFormat NumberFormat::built_in(unsigned id) {
  const auto within = [id](unsigned first, unsigned last) { return id >= first && id <= last; };
  NumberFormat format;
  format.shows_date = within(14, 17) || id == 22 || within(27, 31) || id == 36 || within(50, 58);
  format.shows_time = within(18, 22) || within(32, 35) || within(45, 47);
  return format;
}

NumberFormat NumberFormat::parse(std::string_view code) {
  NumberFormat format;
  std::string symbols;  // What is neither literal nor a colour, a condition or a locale.
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    const char c = code[at];
    if (c == '"' || c == '[') {
      const std::size_t end = std::min(code.find(c == '"' ? '"' : ']', at + 1), code.size());
      const std::string_view inner = code.substr(at + 1, end - at - 1);
      if (c == '"' && !symbols.empty()) format.suffix += inner;
      if (c == '[' && inner.find_first_not_of("hHmMsS") == std::string_view::npos) symbols += 'h';
      at = end;
    } else if (c == '\\' || c == '_' || c == '*') {
      if (++at < code.size() && c == '\\' && !symbols.empty()) format.suffix += code[at];
    } else {
      symbols += c;
    }
  }
  symbols = lower_case(symbols);
  const auto has = [&](const char* any) { return symbols.find_first_of(any) != std::string::npos; };
  format.shows_time = has("hs");
  // Beside hours or seconds, m is minutes and d alone counts the days of a duration.
  format.shows_date = has("y") || (has("dm") && !format.shows_time) ||
                      (has("d") && symbols.find('m') < symbols.find('h'));
  if (symbols.find_first_not_of("0 ") == std::string::npos)
    format.least_digits = std::ranges::count(symbols, '0');
  return format;
}

}  // namespace mega::workbook
