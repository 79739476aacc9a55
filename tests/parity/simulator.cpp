#include "parity/subject.hpp"
#include "ptx_sim/device.hpp"

namespace mega::testing {

std::vector<Subject> subjects() {
  constexpr std::size_t kMostWork = 100'000;
  const auto prepare = [](std::optional<std::uint64_t> seed, bool smallest_teams) {
    return [=] {
      ptx_sim::runtime_device().shuffle(seed);
      // The annealing then takes many launches, and most end within a window.
      ptx_sim::runtime_device().tick = seed ? 500 : 1;
      ask_for_smallest_teams(smallest_teams);
    };
  };
  return {{"simulated_gpu", {Backend::kCuda}, prepare({}, false), kMostWork},
          {"simulated_gpu_shuffled_small_teams", {Backend::kCuda}, prepare(7, true), kMostWork}};
}

}  // namespace mega::testing
