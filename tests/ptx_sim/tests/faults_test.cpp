// Each kind of fault that the simulator promises to catch, caught.

#include <gmock/gmock.h>

#include <set>

#include "ptx_sim/fault.hpp"
#include "ptx_sim/tests/harness.hpp"

namespace ptx_sim {
namespace {

void expect_fault(const std::string& code, const std::string& words,
                  const LaunchShape& shape = {}) {
  EXPECT_THAT([&] { Harness().run(code, shape); },
              ::testing::ThrowsMessage<Fault>(::testing::HasSubstr(words)))
      << code;
}

TEST(Faults, UnknownInstructions) {
  expect_fault("sin.approx.f32 %r0, %r1;", "unknown instruction sin.approx.f32");
  expect_fault("add.sat.s32 %r0, 1, 2;", "unknown instruction add.sat.s32");
  expect_fault("add.f64 %d0, %d1, %d2;", "unknown instruction");  // It could be fused.
  expect_fault("add.s32 %r0, 1;", "unknown instruction");
  expect_fault("mov.u32 %r0, %clock;", "unknown name %clock");
}

TEST(Faults, AccessesOutOfBounds) {
  expect_fault("ld.global.u8 %r0, [%out+512];", "out-of-bounds global");
  expect_fault("st.global.u32 [%out+-4], 1;", "out-of-bounds global");
  expect_fault("st.global.u64 [%mine], 1;", "out-of-bounds global", threads(65));
  expect_fault("atom.global.add.u32 %r0, [%out+512], 1;", "out-of-bounds global");
  expect_fault("st.shared.u32 [board+128], 1;", "out-of-bounds shared");
  expect_fault("cvta.shared.u64 %d0, board; ld.u32 %r0, [%d0+-4];", "out-of-bounds shared");
  expect_fault("ld.param.u32 %r0, [pointer+8];", "out-of-bounds parameter");
}

TEST(Faults, MisalignedAccesses) {
  expect_fault("ld.global.u32 %r0, [%out+2];", "misaligned");
  expect_fault("ld.global.v4.u32 {%r0, %r1, %r2, %r3}, [%out+8];", "misaligned");
  expect_fault("st.shared.u16 [board+1], 1;", "misaligned");
}

TEST(Faults, PointersThatAreNotTheDevices) {
  const std::uint64_t on_host = 0;
  expect_fault(
      "ld.global.u64 %d0, [" + std::to_string(reinterpret_cast<std::uintptr_t>(&on_host)) + "];",
      "host pointer");
  expect_fault("ld.u64 %d0, [0];", "null");
  Harness harness;
  harness.device.memory.release(harness.out);
  EXPECT_THAT([&] { harness.run("ld.global.u64 %d0, [%out];"); },
              ::testing::ThrowsMessage<Fault>(::testing::HasSubstr("freed")));
}

TEST(Faults, LaunchesThatAGpuRefuses) {
  expect_fault("", "refuse", threads(0));
  expect_fault("", "refuse", threads(1, 0));
  expect_fault("", "block of 257 threads", threads(257));
  expect_fault("", "grid is too large", {{1, 65'536, 1}, {1, 1, 1}});
  const std::string use_board = "st.shared.u8 [board], 1;";
  expect_fault(use_board, "shared memory", {.dynamic_shared = kMostSharedBytes - 127});
  EXPECT_NO_THROW(Harness().run(use_board, {.dynamic_shared = kMostSharedBytes - 128}));
}

TEST(Faults, BarriersThatNotAllReach) {
  expect_fault("setp.lt.u32 %p0, %t, 40; @%p0 bar.sync 0;", "only 40 of 64", threads(64));
  expect_fault("setp.lt.u32 %p0, %t, 32; @%p0 bra other; bar.sync 0; ret; other: bar.sync 0;",
               "only 32 of 64", threads(64));
  expect_fault("setp.lt.u32 %p0, %t, 9; @%p0 bar.warp.sync -1; bar.sync 0;", "warp barrier",
               threads(32));
  expect_fault("bar.warp.sync 1;", "its own mask", threads(2));
  expect_fault("again: ld.volatile.global.u32 %r0, [%out]; bra again;", "waits for ever");
}

TEST(Poison, FillsFreshMemory) {
  const auto words = Harness().run("ld.shared.u64 %d0, [board+8]; st.global.u64 [%out], %d0;");
  EXPECT_THAT(words, ::testing::Each(kPoisonWord));
  // A block does not inherit what the one before it wrote.
  EXPECT_EQ(Harness().run(
                "ld.shared.u64 %d0, [board]; st.global.u64 [%out], %d0; st.shared.u64 [board], 1;",
                threads(1, 2))[0],
            kPoisonWord);
}

std::set<std::vector<std::uint64_t>> outcomes(const std::string& code, const LaunchShape& shape) {
  std::set<std::vector<std::uint64_t>> seen;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Harness harness;
    Harness again;
    harness.device.shuffle(seed);
    again.device.shuffle(seed);
    EXPECT_EQ(*seen.insert(harness.run(code, shape)).first, again.run(code, shape));
  }
  return seen;
}

TEST(Shuffling, ExposesRacesInGlobalMemoryAndLeavesCorrectCodeAlone) {
  const auto exchange = [](const std::string& barrier, int distance) {
    return "st.global.u32 [%mine], %t;" + barrier + "xor.b64 %d0, %mine, " +
           std::to_string(8 * distance) +
           "; ld.global.u32 %r0, [%d0]; st.global.u32 [%mine+4], %r0;";
  };
  EXPECT_GT(outcomes(exchange("", 1), threads(32)).size(), 1);
  EXPECT_EQ(outcomes(exchange("bar.warp.sync -1;", 1), threads(32)).size(), 1);
  EXPECT_GT(outcomes(exchange("bar.warp.sync -1;", 32), threads(64)).size(), 1);
  EXPECT_EQ(outcomes(exchange("bar.sync 0;", 32), threads(64)).size(), 1);
  EXPECT_GT(outcomes("cvt.u64.u32 %d0, %ctaid.x; st.global.u64 [%out], %d0;", threads(1, 8)).size(),
            1);
}

TEST(Shuffling, LetsABlockWaitForAnother) {
  const std::string relay = R"(
    mov.u32 %r0, %ctaid.x; mad.wide.u32 %d1, %r0, 8, %out; mov.u64 %d0, 0; setp.eq.u32 %p0, %r0, 0; @%p0 bra go;
    wait: ld.relaxed.gpu.u64 %d0, [%d1+-8]; setp.gt.u64 %p0, %d0, 99; @%p0 bra wait;
    go: add.s64 %d0, %d0, 1; st.relaxed.gpu.u64 [%d1], %d0;)";
  const auto seen = outcomes(relay, threads(1, 10));
  ASSERT_EQ(seen.size(), 1);
  EXPECT_EQ((*seen.begin())[9], 10);
}

}  // namespace
}  // namespace ptx_sim
