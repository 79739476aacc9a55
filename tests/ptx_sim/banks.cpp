#include "banks.hpp"

#include <algorithm>

namespace ptx_sim {

void count_wavefronts(const Lanes& addresses, LaneMask lanes, std::size_t bytes, Access access,
                      Counts& counts) {
  const auto words_each = static_cast<unsigned>(std::max<std::size_t>(bytes / 4, 1));
  const unsigned phase_lanes = kLanes / words_each;
  for (unsigned first = 0; first < kLanes; first += phase_lanes) {
    const LaneMask phase = lanes & ~LaneMask{0} >> (kLanes - phase_lanes) << first;
    if (phase == 0) continue;
    // Accesses are aligned, so a wide one takes a whole group of banks, or none of it.
    std::array<std::array<std::uint32_t, kLanes>, kLanes> served;
    std::array<unsigned, kLanes> depth{};
    for_lanes(phase, [&](unsigned lane) {
      const std::uint32_t unit = static_cast<std::uint32_t>(addresses[lane]) / 4 / words_each;
      const unsigned bank = unit % phase_lanes;
      const auto* const end = served[bank].cbegin() + depth[bank];
      if (access == Access::kAtomic || std::find(served[bank].cbegin(), end, unit) == end) {
        served[bank][depth[bank]++] = unit;
      }
    });
    const unsigned wavefronts = *std::max_element(depth.begin(), depth.end());
    counts.shared_wavefronts += wavefronts;
    counts.bank_conflicts += wavefronts - 1;
  }
}

}  // namespace ptx_sim
