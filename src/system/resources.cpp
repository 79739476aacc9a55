#include "system/resources.hpp"

#include <fmt/core.h>
#include <oneapi/tbb/info.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <optional>
#include <sstream>
#include <string_view>
#include <vector>

#include "mega/errors.hpp"

namespace mega {
namespace {

namespace fs = std::filesystem;

constexpr double kKibibyte = 1024;
/// A thread reserves its stack and an arena of glibc's allocator, however little of them it uses.
constexpr double kAddressSpaceOfThread = (8 + 64) * kKibibyte * kKibibyte;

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

/// The bytes that a resource limit leaves. `used_label` names the amount in use in the status file.
double left_by_rlimit(int resource, const char* used_label, const fs::path& root) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return HUGE_VAL;
  const double used = read_number(root / "proc/self/status", used_label).value_or(0) * kKibibyte;
  return std::max(static_cast<double>(limit.rlim_cur) - used, 0.0);
}

std::optional<unsigned> simulated_cores() {
  const char* const variable = std::getenv("MEGA_CORES");
  if (variable == nullptr || *variable == '\0') return std::nullopt;
  const std::string_view text = variable;
  unsigned cores = 0;
  const char* const end = std::from_chars(text.begin(), text.end(), cores).ptr;
  if (end == text.end() && cores >= 1 && cores <= kMostSimulatedCores) return cores;
  throw InputError(fmt::format(
      "the environment variable MEGA_CORES must be a whole number from 1 to {}, not {:?}",
      kMostSimulatedCores, text));
}

}  // namespace

AvailableMemory available_memory(unsigned threads, const fs::path& root) {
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
  consider(left_by_rlimit(RLIMIT_AS, "VmSize:", root) - (threads - 1) * kAddressSpaceOfThread,
           "the process's address space limit (ulimit -v)");
  consider(left_by_rlimit(RLIMIT_DATA, "VmData:", root), "the process's data limit (ulimit -d)");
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

unsigned online_threads() {
  return simulated_cores().value_or(static_cast<unsigned>(sysconf(_SC_NPROCESSORS_ONLN)));
}

unsigned resolve_threads(unsigned requested) {
  static const unsigned usable = usable_threads();
  // The threads may reserve a third of a limited address space. solve() has two sets of them.
  static const double with_room =
      1 + left_by_rlimit(RLIMIT_AS, "VmSize:", "/") / 3 / kAddressSpaceOfThread;
  const auto most =
      static_cast<unsigned>(std::min<double>(simulated_cores().value_or(usable), with_room));
  return requested == 0 ? most : std::min(requested, most);
}

}  // namespace mega
