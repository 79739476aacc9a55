#include "parity/subject.hpp"
#include "ptx_sim/device.hpp"

namespace mega::testing {

std::vector<Subject> subjects() {
  constexpr std::size_t kMostWork = 100'000;
  const auto shuffle = [](std::optional<std::uint64_t> seed) {
    return [seed] { ptx_sim::runtime_device().shuffle(seed); };
  };
  return {{"simulated_gpu", {Backend::kCuda}, shuffle({}), kMostWork},
          {"simulated_gpu_shuffled", {Backend::kCuda}, shuffle(7), kMostWork}};
}

}  // namespace mega::testing
