#pragma once

#include <cstdlib>
#include <optional>
#include <string>

namespace mega::testing {

/// Sets MEGA_CORES for as long as it lives.
class SimulatedCores {
 public:
  explicit SimulatedCores(const std::string& cores) {
    if (const char* const before = std::getenv(kName)) before_ = before;
    setenv(kName, cores.c_str(), 1);
  }
  SimulatedCores(const SimulatedCores&) = delete;
  SimulatedCores& operator=(const SimulatedCores&) = delete;
  ~SimulatedCores() { before_ ? setenv(kName, before_->c_str(), 1) : unsetenv(kName); }

 private:
  static constexpr const char* kName = "MEGA_CORES";
  std::optional<std::string> before_;
};

}  // namespace mega::testing
