#include "input/header.hpp"

#include <algorithm>
#include <cctype>
#include <initializer_list>

#include "text/strings.hpp"

namespace mega {
namespace {

/// In lower case, without punctuation, spaces or a unit in brackets.
std::string header_key(std::string_view cell) {
  std::string key = lower_case(cell.substr(0, cell.find_first_of("([", 1)));
  for (const auto& [from, to] :
       {std::pair{"α", "alpha"}, {"Α", "alpha"}, {"β", "beta"}, {"Β", "beta"}, {"\u00A0", ""}}) {
    if (const std::size_t at = key.find(from); at != std::string::npos) key.replace(at, 2, to);
  }
  std::erase_if(key, [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; });
  return key;
}

using Keys = std::initializer_list<std::string_view>;

/// The columns with one of `names`; if there is none, those that begin with one of `stems`.
std::vector<std::size_t> columns_named(const std::vector<std::string>& keys, Keys names,
                                       Keys stems = {}) {
  std::vector<std::size_t> exact;
  std::vector<std::size_t> similar;
  for (std::size_t column = 0; column < keys.size(); ++column) {
    const std::string& key = keys[column];
    if (std::find(names.begin(), names.end(), key) != names.end()) exact.push_back(column);
    if (std::any_of(stems.begin(), stems.end(), [&](auto stem) { return key.starts_with(stem); })) {
      similar.push_back(column);
    }
  }
  return exact.empty() ? similar : exact;
}

}  // namespace

HeaderColumns::HeaderColumns(const Row& row) {
  std::vector<std::string> keys;
  for (const Cell& cell : row) keys.push_back(header_key(cell.text));
  fields[kP] =
      columns_named(keys, {"p", "pj", "pi", "duration", "processingtime", "processing", "proctime"},
                    {"duration", "processingtime"});
  fields[kAlpha] = columns_named(
      keys, {"a", "aj", "ai", "alpha", "alphaj", "earliness", "earlinesscost", "earlinesspenalty"},
      {"alpha", "earliness", "earlycost", "earlypenalty"});
  fields[kBeta] = columns_named(
      keys, {"b", "bj", "bi", "beta", "betaj", "tardiness", "tardinesscost", "tardinesspenalty"},
      {"beta", "tardiness", "tardycost", "tardypenalty", "latecost", "latepenalty"});
  dates[kDueFrom] = columns_named(keys, {"duefrom", "duedatefrom"});
  dates[kRelease] = columns_named(keys, {"release", "releasetime", "releasedate", "rj"});
  for (const std::size_t column : dates[kDueFrom]) keys[column].clear();
  dates[kDue] =
      columns_named(keys, {"d", "dj", "due", "duedate", "commonduedate", "deadline"}, {"duedate"});
  for (const std::string_view name :
       {"id", "jobid", "job", "jobnumber", "jobno", "name", "jobname", "task", "order"}) {
    if (id.empty()) id = columns_named(keys, {name});
  }
}

std::ptrdiff_t HeaderColumns::found() const {
  return std::count_if(fields.begin(), fields.end(),
                       [](auto& columns) { return !columns.empty(); });
}

}  // namespace mega
