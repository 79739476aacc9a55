#include "io/input/tables/machine_names.hpp"

#include <algorithm>
#include <charconv>

#include "io/text/strings.hpp"
#include "io/text/words.hpp"

namespace mega {
namespace {

std::string key_of(std::string_view name) {
  std::string key = folded(name);
  std::erase_if(key, [](char c) { return c == ' ' || c == '-' || c == '_'; });
  return key;
}

/// Such as "M" and 2. The number is 0 if there is none.
std::pair<std::string, std::uint64_t> stem_and_number(std::string_view name) {
  const std::string key = key_of(name);
  const std::size_t digits = key.find_last_not_of("0123456789") + 1;
  std::uint64_t number = 0;
  std::from_chars(key.data() + digits, key.data() + key.size(), number);
  return {key.substr(0, digits), number};
}

}  // namespace

MachineNames::MachineNames(std::vector<std::string> names) : names_(std::move(names)) {
  for (std::uint32_t m = 0; m < names_.size(); ++m) numbers_.emplace(key_of(names_[m]), m);
}

std::optional<std::uint32_t> MachineNames::find(std::string_view name) const {
  if (const auto found = numbers_.find(key_of(name)); found != numbers_.end()) return found->second;
  const auto [stem, number] = stem_and_number(name);
  if (!stem.empty() || number < 1 || number > names_.size()) return std::nullopt;
  return static_cast<std::uint32_t>(number - 1);
}

std::vector<std::string> MachineNames::in_cell(std::string_view cell) const {
  if (numbers_.contains(key_of(cell))) return {std::string(cell)};
  if (is_among(folded(cell), "any all - alle beliebig toutes todas") || cell == "*") return {};
  std::string text(cell);
  for (const std::string_view word : {" or ", " oder ", " ou "}) {
    for (std::size_t at = 0; (at = text.find(word, at)) != std::string::npos;)
      text.replace(at, word.size(), ",");
  }
  // A sheet turns a typed 1,2 into the number 1.2, and 1 2 can only be two machines.
  const bool has_only_numbers = text.find_first_not_of("0123456789., ") == std::string::npos;
  std::vector<std::string> names;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::min(text.find_first_of(has_only_numbers ? "., " : ",;/|+\n", at), text.size());
    if (const std::string_view name = trimmed(std::string_view(text).substr(at, end - at));
        !name.empty())
      names.emplace_back(name);
  }
  return names;
}

bool MachineNames::names_only_these(std::string_view cell) const {
  return !empty() && std::ranges::all_of(in_cell(cell), [&](const std::string& name) {
    return find(name).has_value();
  });
}

std::string MachineNames::in_header(std::string_view header) const {
  const std::string_view whole = trimmed(header.substr(0, header.find_first_of("([")));
  // The name may follow other words.
  for (std::size_t at = 0; at < whole.size();
       at = std::min(whole.find_first_of(" _", at), whole.size()) + 1) {
    const std::string_view name = whole.substr(at);
    if (const auto found = numbers_.find(key_of(name)); found != numbers_.end())
      return names_[found->second];
    auto [stem, number] = stem_and_number(name);
    if (number == 0 && name.size() > 2 && name[name.size() - 2] == ' ') {  // As in "Line A".
      stem = key_of(name.substr(0, name.size() - 1));
      number = 1;
    }
    if (empty() && number > 0 &&
        is_among(stem,
                 "m mc machine mach maschine maquina line linie ligne linea press presse mixer "
                 "lathe mill cnc oven cell station"))
      return std::string(name);
  }
  return {};
}

bool means_barred(std::string_view cell) {
  return is_among(folded(cell), "- x n/a na no none 0 inf");
}

std::vector<std::string> sorted_machines(std::vector<std::string> names) {
  std::ranges::stable_sort(names, {}, [](const std::string& name) {
    return std::pair(stem_and_number(name), key_of(name));
  });
  names.erase(std::unique(names.begin(), names.end(),
                          [](const std::string& a, const std::string& b) {
                            return key_of(a) == key_of(b);
                          }),
              names.end());
  return names;
}

}  // namespace mega
