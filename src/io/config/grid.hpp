#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "io/config/settings.hpp"

namespace mega {

inline constexpr std::size_t kMaxSweepRuns = 100'000;

/// A sweep's runs. The last axis changes fastest.
class Grid {
 public:
  /// Throws InputError.
  explicit Grid(const Settings& settings);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Settings settings(std::size_t run) const;
  /// The swept keys and their values in this run.
  [[nodiscard]] Json coordinates(std::size_t run) const;

 private:
  template <class Visit>
  void for_each_swept(std::size_t run, Visit visit) const;

  Settings base_;
  std::vector<SweepAxis> axes_;
  std::size_t size_ = 1;
};

}  // namespace mega
