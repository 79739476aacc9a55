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

void require_room(std::uint32_t population, double each, double room, double reserve,
                  const char* memory, const std::string& limit) {
  // A run smaller than the reserve needs less of it too.
  const double needed = population * each + std::min(population * each, reserve);
  if (needed <= room) return;
  // Free memory moves, so the advice keeps a tenth in hand.
  const double fitting = std::floor(0.9 * std::max(room - reserve, room / 2) / each);
  throw UnavailableError(
      fmt::format("a population of {} needs {} of {} memory, and {} leaves {}; ga.population = "
                  "{:.0f} would fit",
                  population, in_words(needed), memory, limit, in_words(room), fitting));
}

}  // namespace

void require_memory(std::uint32_t population, const Footprint& each, const Provider& provider) {
  if (each.device > 0) {
    constexpr double kStaging = 16 * kMegabyte;
    require_room(population, each.device, provider.free_device_bytes(), kStaging, "device",
                 "the card");
  }
  if (population * each.host < kMegabyte) return;  // Not worth reading /proc for.
  // Threads reserve far more address space than they use, which counts under ulimit -v.
  const double reserve = (32 + 80 * (provider.platform(population).threads - 1)) * kMegabyte;
  const MemoryRoom room = memory_room();
  require_room(population, each.host, room.bytes, reserve, "host", room.limit);
}

}  // namespace mega
