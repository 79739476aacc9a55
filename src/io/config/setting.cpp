#include "io/config/setting.hpp"

#include <fmt/core.h>

#include "mega/errors.hpp"

namespace mega {

std::string Setting::place(const JsonPath& inside) const {
  if (!file) return "the command line";
  if (file->content.empty()) return file->name;
  JsonPath whole = path;
  whole.insert(whole.end(), inside.begin(), inside.end());
  return file->place(locate(*file, whole));
}

Setting Setting::part(const Json& item, const std::string& step) const {
  Setting inner{{value, &item}, file, path};
  inner.path.push_back(step);
  return inner;
}

void Setting::fail(const std::string& cause) const {
  throw InputError(fmt::format("{}: {}", place(), cause));
}

}  // namespace mega
