#include "io/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/strings.hpp"
#include "mega/errors.hpp"

namespace mega {

std::size_t Text::line_of(std::size_t offset) const {
  const std::string_view before = std::string_view(content).substr(0, offset);
  return 1 + static_cast<std::size_t>(std::count(before.begin(), before.end(), '\n'));
}

std::string Text::place(std::size_t offset) const {
  std::string_view line = std::string_view(content).substr(0, offset);
  line.remove_prefix(line.rfind('\n') + 1);
  const auto column =
      1 + std::ssize(line) - std::count_if(line.begin(), line.end(), continues_character);
  return fmt::format("{}, line {}, column {}", name, line_of(offset), column);
}

void Text::fail(std::size_t offset, const std::string& cause) const {
  throw InputError(fmt::format("{}: {}", place(offset), cause));
}

void Text::fail(const std::string& cause) const {
  throw InputError(fmt::format("{}: {}", name, cause));
}

}  // namespace mega
