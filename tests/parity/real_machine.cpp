#include <hwy/targets.h>

#include "parity/subject.hpp"

namespace mega::testing {

std::vector<Subject> subjects() {
  std::vector<Subject> all;
  const std::int64_t supported = hwy::SupportedTargets() | HWY_EMU128;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    all.push_back(
        {std::string("cpu_") + hwy::TargetName(target),
         {Backend::kCpu, 1},
         // With the lesser targets too, as on a real CPU: Highway's sort has not all of ours.
         [=] { hwy::SetSupportedTargetsForTest(supported & ~(target - 1)); }});
  }
  all.push_back({"cpu_threads", {Backend::kCpu, 0}, [] { hwy::SetSupportedTargetsForTest(0); }});
  all.push_back({"gpu", {Backend::kCuda}, [] { ask_for_smallest_teams(false); }, 1'000'000'000});
  all.push_back({"small_teams_gpu", {Backend::kCuda}, [] { ask_for_smallest_teams(true); }});
  return all;
}

}  // namespace mega::testing
