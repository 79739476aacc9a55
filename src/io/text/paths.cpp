#include "io/text/paths.hpp"

#include <charconv>
#include <string>

namespace mega {
namespace {

namespace fs = std::filesystem;

constexpr int kMostLinks = 40;

}  // namespace

fs::path final_target(fs::path path) {
  std::error_code unknown;
  for (int hops = 0; hops < kMostLinks && fs::is_symlink(path, unknown); ++hops) {
    path = path.parent_path() / fs::read_symlink(path, unknown);
  }
  const fs::path canonical = fs::weakly_canonical(fs::absolute(path), unknown);
  return unknown ? fs::absolute(path) : canonical;
}

std::optional<int> descriptor_named(const fs::path& path) {
  std::error_code unknown;
  fs::path link = fs::absolute(path);
  for (int hops = 0; hops < kMostLinks; ++hops) {
    if (fs::equivalent(link.parent_path(), "/proc/self/fd", unknown)) {
      const std::string name = link.filename().string();
      int number = 0;
      const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), number);
      if (error == std::errc() && *end == '\0') return number;
    }
    if (!fs::is_symlink(link, unknown)) break;
    link = link.parent_path() / fs::read_symlink(link, unknown);
  }
  return std::nullopt;
}

bool same_file(const fs::path& a, const fs::path& b) {
  std::error_code unknown;
  return fs::equivalent(a, b, unknown) || final_target(a) == final_target(b);
}

bool is_stream(const fs::path& path) {
  std::error_code unknown;
  return fs::is_other(path, unknown) || descriptor_named(path);
}

}  // namespace mega
