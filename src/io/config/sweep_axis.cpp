#include "io/config/sweep_axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "io/text/strings.hpp"

namespace mega {
namespace {

/// Equal for equal values, however a number is spelled.
std::string canonical_text(const Json& value) {
  const std::optional<Decimal> number = as_decimal(value);
  return number ? number->text() : dump_compact(value);
}

}  // namespace

std::string SweepAxis::name() const { return fmt::format("{}", fmt::join(keys, ", ")); }

bool SweepAxis::select(const std::string& key, const Json& value) {
  if (keys.size() == 1 || keys.front() != key) return false;
  const auto differs = [wanted = canonical_text(value)](const std::vector<Setting>& point) {
    return canonical_text(*point.front().value) != wanted;
  };
  if (std::all_of(points.begin(), points.end(), differs)) return false;
  std::erase_if(points, differs);
  return true;
}

bool SweepAxis::drop_keys(const std::function<bool(const std::string&)>& unwanted) {
  if (std::none_of(keys.begin(), keys.end(), unwanted)) return false;
  for (auto column = std::ssize(keys); column-- > 0;) {
    if (!unwanted(keys[column])) continue;
    keys.erase(keys.begin() + column);
    for (std::vector<Setting>& point : points) point.erase(point.begin() + column);
  }
  std::set<std::string> seen;
  std::erase_if(points, [&](const std::vector<Setting>& point) {
    std::string text;
    for (const Setting& part : point) text += canonical_text(*part.value) + '\n';
    return !seen.insert(text).second;
  });
  return true;
}

void SweepAxis::set_inside_values(const std::string& key, const Json& value) {
  for (std::size_t column = 0; column < keys.size(); ++column) {
    if (key == keys[column] || !is_within(key, keys[column])) continue;
    const std::string inner = key.substr(keys[column].size() + 1);
    for (std::vector<Setting>& point : points) {
      Json group = *point[column].value;
      if (!group.is_object() && !group.is_null()) continue;  // Reading the run will refuse it.
      group[inner] = value;
      point[column].value = std::make_shared<const Json>(std::move(group));
    }
  }
}

std::vector<std::string> axis_keys(const std::string& name) {
  std::vector<std::string> keys;
  std::istringstream names(name + ',');
  for (std::string key; std::getline(names, key, ',');) keys.emplace_back(trimmed(key));
  return keys;
}

void read_axes(const std::string& name, const Setting& list, std::vector<SweepAxis>& axes) {
  const Json& values = *list.value;
  if (values.is_object()) {  // Nested, like the rest of a config.
    for (const auto& [key, inner] : values.items())
      read_axes(fmt::format("{}.{}", name, key), list.part(inner, key), axes);
    return;
  }
  if (!values.is_array() || values.empty()) {
    list.fail(fmt::format("the sweep over {} needs a list of one value or more", cited(name)));
  }
  SweepAxis& axis = axes.emplace_back(SweepAxis{list, axis_keys(name), {}});
  for (const Json& value : values) {
    const Setting point = list.part(value, std::to_string(axis.points.size()));
    std::vector<Setting>& parts = axis.points.emplace_back();
    if (axis.keys.size() == 1) {
      parts.push_back(point);
      continue;
    }
    if (!value.is_array() || value.size() != axis.keys.size()) {
      point.fail(fmt::format("each value of {} is a list of {}", cited(name), axis.keys.size()));
    }
    for (const Json& part : value) parts.push_back(point.part(part, std::to_string(parts.size())));
  }
}

}  // namespace mega
