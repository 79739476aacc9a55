#pragma once

#include <memory>
#include <string>

#include "backends/memetic/pool.hpp"
#include "search/annealing/scales.hpp"
#include "system/limits.hpp"

namespace mega::memetic {

/// A GPU that has been opened for the memetic search on one problem, which must outlive it.
class Device {
 public:
  virtual ~Device() = default;

  [[nodiscard]] virtual const std::string& name() const = 0;
  /// How many children it can anneal side by side.
  [[nodiscard]] virtual std::uint32_t children_at_once() const = 0;

  /// For a member and its child.
  [[nodiscard]] virtual double bytes_each() const = 0;
  /// What the kernels take beside that.
  [[nodiscard]] virtual double scratch_bytes(std::uint32_t population) const = 0;
  [[nodiscard]] virtual double free_bytes() const = 0;

  /// For one of so many islands that share the card. It looks at the limits between launches.
  [[nodiscard]] virtual std::unique_ptr<Pool> pool(std::uint32_t size, std::uint32_t islands,
                                                   Limits limits) const = 0;
};

/// Throws UnavailableError with the cause.
std::unique_ptr<Device> open_device(const GeneralProblem& problem, const search::Scales& scales,
                                    int device);

}  // namespace mega::memetic
