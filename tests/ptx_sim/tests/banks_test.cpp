#include <gmock/gmock.h>

#include "ptx_sim/tests/harness.hpp"

namespace ptx_sim {
namespace {

/// Wavefronts and conflicts of one warp whose lanes are `step` bytes apart.
std::pair<int, int> cost_of(const std::string& instruction, int step) {
  Harness harness;
  harness.run(".shared .align 16 .b8 wide[8192]; mad.lo.s32 %r0, %t, " + std::to_string(step) +
                  ", wide;" + instruction,
              threads(32));
  const Counts& counts = harness.device.counts.at("test");
  return {counts.shared_wavefronts, counts.bank_conflicts};
}

TEST(Banks, FollowTheProgrammingGuide) {
  const std::string word = "ld.shared.u32 %r1, [%r0];";
  EXPECT_EQ(cost_of(word, 4), std::pair(1, 0));
  EXPECT_EQ(cost_of(word, 0), std::pair(1, 0));
  EXPECT_EQ(cost_of(word, 12), std::pair(1, 0));
  EXPECT_EQ(cost_of(word, 8), std::pair(2, 1));
  EXPECT_EQ(cost_of(word, 128), std::pair(32, 31));
  EXPECT_EQ(cost_of("st.shared.u16 [%r0], 1;", 2), std::pair(1, 0));
  EXPECT_EQ(cost_of("ld.shared.u64 %d1, [%r0];", 8), std::pair(2, 0));
  EXPECT_EQ(cost_of("ld.shared.v4.u32 {%r1, %r2, %r3, %r4}, [%r0];", 32), std::pair(8, 4));
  EXPECT_EQ(cost_of("atom.shared.or.b32 %r1, [%r0], 1;", 0), std::pair(32, 31));
}

}  // namespace
}  // namespace ptx_sim
