#include "experiment/grid.hpp"

#include <fmt/core.h>

#include <set>
#include <sstream>

namespace mega::experiment {

Grid::Grid(const io::Settings& settings) : base_(settings.base()) {
  for (const auto& [name, list] : settings.axes()) add_axis(name, list);
}

void Grid::add_axis(const std::string& name, const io::Setting& list) {
  const io::Json& values = *list.value;
  if (values.is_object()) {  // Nested, like the rest of a config.
    for (const auto& [key, inner] : values.items())
      add_axis(fmt::format("{}.{}", name, key), list.part(inner, key));
    return;
  }
  if (!values.is_array() || values.empty()) {
    list.fail(fmt::format("the sweep over {} needs a list of one value or more", io::cited(name)));
  }
  if (values.size() > kMaxSweepRuns / size_)
    list.fail(fmt::format("the sweep has more runs than the limit of {}", kMaxSweepRuns));
  size_ *= values.size();

  std::set<std::string> taken;
  for (const Axis& other : axes_) taken.insert(other.keys.begin(), other.keys.end());
  Axis& axis = axes_.emplace_back();
  std::istringstream names(name + ',');
  for (std::string key; std::getline(names, key, ',');) {
    key = io::trimmed(key);
    if (key.starts_with("output") || key.starts_with("reference") || key.starts_with("sweep")) {
      list.fail(fmt::format("{} belongs to the whole sweep, and cannot be swept", io::cited(key)));
    }
    if (!taken.insert(key).second) list.fail(fmt::format("{} is swept twice", io::cited(key)));
    axis.keys.push_back(key);
  }
  if (taken.contains("h") && taken.contains("due_date")) list.fail("sweep h or due_date, not both");

  for (const io::Json& value : values) {
    const io::Setting point = list.part(value, std::to_string(axis.points.size()));
    std::vector<io::Setting>& parts = axis.points.emplace_back();
    if (axis.keys.size() == 1) {
      parts.push_back(point);
      continue;
    }
    if (!value.is_array() || value.size() != axis.keys.size()) {
      point.fail(
          fmt::format("each value of {} is a list of {}", io::cited(name), axis.keys.size()));
    }
    for (const io::Json& part : value)
      parts.push_back(point.part(part, std::to_string(parts.size())));
  }
}

template <class Visit>
void Grid::for_each_swept(std::size_t run, Visit visit) const {
  std::size_t stride = size_;
  for (const Axis& axis : axes_) {
    stride /= axis.points.size();
    const std::vector<io::Setting>& point = axis.points[run / stride % axis.points.size()];
    for (std::size_t i = 0; i < point.size(); ++i) visit(axis.keys[i], point[i]);
  }
}

io::Settings Grid::settings(std::size_t run) const {
  io::Settings result = base_;
  for_each_swept(
      run, [&](const std::string& key, const io::Setting& value) { result.override(key, value); });
  return result;
}

io::Json Grid::coordinates(std::size_t run) const {
  io::Json result = io::Json::object();
  for_each_swept(
      run, [&](const std::string& key, const io::Setting& value) { result[key] = *value.value; });
  return result;
}

}  // namespace mega::experiment
