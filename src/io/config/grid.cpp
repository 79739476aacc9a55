#include "io/config/grid.hpp"

#include <fmt/core.h>

#include <set>

#include "io/text/strings.hpp"

namespace mega {

Grid::Grid(const Settings& settings) : base_(settings.base()), axes_(settings.axes()) {
  std::set<std::string> taken;
  for (const auto& [list, keys, points] : axes_) {
    if (points.size() > kMaxSweepRuns / size_)
      list.fail(fmt::format("the sweep has more runs than the limit of {}", kMaxSweepRuns));
    size_ *= points.size();
    for (const std::string& key : keys) {
      if (key.starts_with("output") || key.starts_with("reference") || key.starts_with("sweep")) {
        list.fail(fmt::format("{} belongs to the whole sweep, and cannot be swept", cited(key)));
      }
      if (!taken.insert(key).second) list.fail(fmt::format("{} is swept twice", cited(key)));
    }
    if (taken.contains("h") && taken.contains("due_date"))
      list.fail("sweep h or due_date, not both");
  }
}

template <class Visit>
void Grid::for_each_swept(std::size_t run, Visit visit) const {
  std::size_t stride = size_;
  for (const SweepAxis& axis : axes_) {
    stride /= axis.points.size();
    const std::vector<Setting>& point = axis.points[run / stride % axis.points.size()];
    for (std::size_t i = 0; i < point.size(); ++i) visit(axis.keys[i], point[i]);
  }
}

Settings Grid::settings(std::size_t run) const {
  Settings result = base_;
  for_each_swept(
      run, [&](const std::string& key, const Setting& value) { result.override(key, value); });
  return result;
}

Json Grid::coordinates(std::size_t run) const {
  Json result = Json::object();
  for_each_swept(run,
                 [&](const std::string& key, const Setting& value) { result[key] = *value.value; });
  return result;
}

}  // namespace mega
