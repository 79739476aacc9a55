#include "system/resources.hpp"

#include <oneapi/tbb/info.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>
#include <optional>
#include <sstream>
#include <vector>

namespace mega {
namespace {

namespace fs = std::filesystem;

/// The number after `label` at the start of a line; with no label, the file's first number.
std::optional<double> read_number(const fs::path& file, const std::string& label = {}) {
  std::ifstream in(file);
  for (std::string line; std::getline(in, line);) {
    if (!line.starts_with(label)) continue;
    double number = 0;
    if (std::istringstream(line.substr(label.size())) >> number) return number;
    break;
  }
  return std::nullopt;
}

/// The folders of this process's control group and all above it, in version 1 and 2 alike.
std::vector<fs::path> control_groups(const fs::path& root, const std::string& controller) {
  std::vector<fs::path> folders;
  std::ifstream in(root / "proc/self/cgroup");
  for (std::string line; std::getline(in, line);) {
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    const bool listed = ("," + controllers + ",").find("," + controller + ",") != std::string::npos;
    if (!controllers.empty() && !listed) continue;
    fs::path folder = root / "sys/fs/cgroup" / controllers;
    folders.push_back(folder);
    for (const fs::path& part : fs::path(line.substr(second + 1)).relative_path()) {
      folders.push_back(folder /= part);
    }
  }
  return folders;
}

}  // namespace

AvailableMemory available_memory(const fs::path& root) {
  constexpr double kKibibyte = 1024;
  AvailableMemory available{std::numeric_limits<double>::infinity(), "no limit"};
  const auto consider = [&available](double bytes, const char* limit) {
    if (bytes < available.bytes) available = {std::max(bytes, 0.0), limit};
  };
  if (const auto free = read_number(root / "proc/meminfo", "MemAvailable:")) {
    consider(*free * kKibibyte, "the machine's free memory");
  }
  for (const fs::path& group : control_groups(root, "memory")) {
    // The page cache counts as used but gives way, so only anonymous memory is taken off.
    auto limit = read_number(group / "memory.max");
    auto used = read_number(group / "memory.stat", "anon ");
    if (!limit) limit = read_number(group / "memory.limit_in_bytes");
    if (!used) used = read_number(group / "memory.stat", "total_rss ");
    if (limit) consider(*limit - used.value_or(0), "the container's memory limit");
  }
  const auto consider_rlimit = [&](auto resource, const char* used_label, const char* name) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return;
    const double used = read_number(root / "proc/self/status", used_label).value_or(0) * kKibibyte;
    consider(static_cast<double>(limit.rlim_cur) - used, name);
  };
  consider_rlimit(RLIMIT_AS, "VmSize:", "the process's address space limit (ulimit -v)");
  consider_rlimit(RLIMIT_DATA, "VmData:", "the process's data limit (ulimit -d)");
  return available;
}

unsigned usable_threads(const fs::path& root) {
  double cores = tbb::info::default_concurrency();
  for (const fs::path& group : control_groups(root, "cpu")) {
    double quota = 0;
    double period = 0;
    if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
      quota = read_number(group / "cpu.cfs_quota_us").value_or(0);
      period = read_number(group / "cpu.cfs_period_us").value_or(0);
    }
    if (quota > 0 && period > 0) cores = std::min(cores, std::ceil(quota / period));
  }
  return static_cast<unsigned>(cores);
}

unsigned online_threads() { return static_cast<unsigned>(sysconf(_SC_NPROCESSORS_ONLN)); }

unsigned resolve_threads(unsigned requested) {
  static const unsigned usable = usable_threads();
  return requested == 0 ? usable : std::min(requested, usable);
}

}  // namespace mega
