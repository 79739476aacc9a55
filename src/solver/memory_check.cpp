#include "solver/memory_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "mega/errors.hpp"
#include "system/resources.hpp"

namespace mega {
namespace {

constexpr double kMegabyte = 1e6;

std::string in_words(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.0f} MB", bytes / kMegabyte)
                     : fmt::format("{:.1f} GB", bytes / 1e9);
}

void require_bytes(std::uint32_t population, double each, double available, double reserve,
                   const char* memory, const std::string& limit) {
  // A run smaller than the reserve needs less of it too.
  const double needed = population * each + std::min(population * each, reserve);
  if (needed <= available) return;
  // Free memory moves, so the advice keeps a tenth in hand.
  const double fitting = std::floor(0.9 * std::max(available - reserve, available / 2) / each);
  throw UnavailableError(
      fmt::format("a population of {} needs {} of {} memory, and {} leaves {}; ga.population = "
                  "{:.0f} would fit",
                  population, in_words(needed), memory, limit, in_words(available), fitting));
}

}  // namespace

void require_memory(std::uint32_t population, const Footprint& each,
                    const PopulationFactory& factory) {
  if (each.device > 0) {
    constexpr double kStaging = 16 * kMegabyte;
    const double scratch = factory.device_scratch_bytes(population);
    require_bytes(population, each.device, std::max(factory.free_device_bytes() - scratch, 0.0),
                  kStaging, "device",
                  scratch > 0 ? fmt::format("the card, less {} for the kernels,", in_words(scratch))
                              : "the card");
  }
  if (population * each.host < kMegabyte) return;  // Not worth reading /proc for.
  // The reserve is for the program's other data, and for each thread's stack and working copies.
  const unsigned threads = factory.platform({.size = population}).threads;
  const double reserve = (32 + 4 * threads) * kMegabyte;
  const AvailableMemory available = available_memory(threads);
  require_bytes(population, each.host, available.bytes, reserve, "host", available.limit);
}

}  // namespace mega
