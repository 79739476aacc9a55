#pragma once

// The OR-Library's files are not part of the project. Tests that compare with them look in the
// folder that MEGA_ORLIB_DIR names, and skip without it.

#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

#include "mega/problem.hpp"

namespace mega::testing {

inline constexpr const char* kNoOrlib = "MEGA_ORLIB_DIR does not name the OR-Library's files";

inline std::optional<std::filesystem::path> orlib_file(const std::string& name) {
  const char* folder = std::getenv("MEGA_ORLIB_DIR");
  if (folder == nullptr || !std::filesystem::exists(std::filesystem::path(folder) / name))
    return {};
  return std::filesystem::path(folder) / name;
}

struct OrlibRow {
  std::size_t n = 0;
  std::uint32_t k = 0;
  Time percent = 0;
  Cost upper_bound = 0;
  Cost optimum = 0;
};

/// The project's own table of the 280 benchmarks, which needs none of those files.
inline std::vector<OrlibRow> benchmark_optima() {
  std::vector<OrlibRow> rows;
  std::ifstream in(MEGA_SOURCE_DIR "/configs/benchmark_optima.csv");
  std::string line;
  for (std::getline(in, line); std::getline(in, line);) {
    std::istringstream cells(line);
    OrlibRow& row = rows.emplace_back();
    char comma = 0;
    double h = 0;
    cells >> row.n >> comma >> row.k >> comma >> h >> comma >> row.upper_bound >> comma >>
        row.optimum;
    row.percent = std::lround(100 * h);
  }
  return rows;
}

}  // namespace mega::testing
