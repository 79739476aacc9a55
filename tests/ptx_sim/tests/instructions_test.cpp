// Expected values are worked out from the PTX manual's rules, not from the simulator.

#include <gmock/gmock.h>

#include "ptx_sim/tests/harness.hpp"

namespace ptx_sim {
namespace {

struct Case {
  const char* code;
  std::uint64_t expected;
};

void expect_results(const char* ending, std::initializer_list<Case> cases) {
  for (const Case& one : cases) {
    EXPECT_EQ(Harness().run(std::string(one.code) + ending + "st.global.u64 [%out], %d0;")[0],
              one.expected)
        << one.code;
  }
}

TEST(Instructions, Of32Bits) {
  expect_results(
      "cvt.u64.u32 %d0, %r0;",
      {
          {"add.s32 %r0, 2147483647, 1;", 0x80000000},
          {"sub.s32 %r0, 0, 1;", 0xFFFFFFFF},
          {"mul.lo.s32 %r0, 65537, 65537;", 0x20001},
          {"mul.hi.u32 %r0, -1, -1;", 0xFFFFFFFE},
          {"mul.hi.s32 %r0, -2, 3;", 0xFFFFFFFF},
          {"mad.lo.s32 %r0, -3, 4, 20;", 8},
          {"mul.wide.u16 %r0, -1, 2;", 0x1FFFE},
          {"div.s32 %r0, -7, 2;", 0xFFFFFFFD},
          {"div.u32 %r0, -7, 2;", 0x7FFFFFFC},
          {"rem.s32 %r0, -7, 2;", 0xFFFFFFFF},
          {"min.s32 %r0, -1, 1;", 0xFFFFFFFF},
          {"min.u32 %r0, -1, 1;", 1},
          {"max.s32 %r0, -1, 1;", 1},
          {"max.u32 %r0, -1, 1;", 0xFFFFFFFF},
          {"neg.s32 %r0, 5;", 0xFFFFFFFB},
          {"abs.s32 %r0, -5;", 5},
          {"and.b32 %r0, 12, 10;", 8},
          {"or.b32 %r0, 12, 10;", 14},
          {"xor.b32 %r0, 12, 10;", 6},
          {"not.b32 %r0, 1;", 0xFFFFFFFE},
          {"shl.b32 %r0, 3, 31;", 0x80000000},
          {"shl.b32 %r0, 3, 32;", 0},  // Shift amounts clamp; they do not wrap as on x86.
          {"shl.b32 %r0, 3, 64;", 0},
          {"shr.u32 %r0, -1, 33;", 0},
          {"shr.s32 %r0, -8, 1;", 0xFFFFFFFC},
          {"shr.s32 %r0, -8, 99;", 0xFFFFFFFF},
          {"add.s32 %r1, -1, 2; shr.u32 %r0, %r1, 1;", 0},  // The carry out of bit 31 is gone.
          {"popc.b32 %r0, -2;", 31},
          {"clz.b32 %r0, 0;", 32},
          {"clz.b32 %r0, 256;", 23},
          {"brev.b32 %r0, 6;", 0x60000000},
          {"bfind.shiftamt.u32 %r0, 256;", 23},
          {"bfind.shiftamt.u32 %r0, 0;", 0xFFFFFFFF},
          {"bfe.u32 %r0, 0xABCD, 4, 8;", 0xBC},
          {"bfe.u32 %r0, -1, 28, 8;", 0xF},
          {"shf.l.wrap.b32 %r0, 0xF0000000, 1, 36;", 0x1F},
          {"prmt.b32 %r0, 0x33221100, 0x77665544, 0x0257;", 0x00225577},
          {"prmt.b32 %r0, 0x7F80, 0, 0x0098;", 0x808000FF},
          {"cvt.u32.u16 %r0, -1;", 0xFFFF},
          {"cvt.s32.s8 %r0, 128;", 0xFFFFFF80},
          {"cvt.u32.u64 %r0, 0x100000002;", 2},
          {"mov.b64 {%r1, %r0}, 0x500000007;", 5},
          {"st.shared.u8 [board], 200; ld.shared.s8 %r0, [board];", 0xFFFFFFC8},
          {"st.shared.v4.u8 [board+4], {1, 2, 3, 4}; ld.shared.v2.u16 {%h0, %h1}, [board+4]; "
           "mov.b32 %r0, {%h1, %h0};",
           0x02010403},
          {"cvta.shared.u64 %d1, board; st.u32 [%d1+8], 6; atom.or.b32 %r1, [%d1+8], 3; "
           "ld.shared.u32 %r2, [board+8]; mad.lo.s32 %r0, %r1, 10, %r2;",
           67},
          {"mov.u32 %r0, 1; { .reg .b32 %r0; mov.u32 %r0, 2; }", 1},
      });
}

TEST(Instructions, Of64Bits) {
  expect_results(
      "", {
              {"mul.wide.s32 %d0, -2, 3;", 0xFFFFFFFFFFFFFFFA},
              {"mul.wide.u32 %d0, -2, 3;", 0x2FFFFFFFA},
              {"mul.hi.u64 %d0, -1, 16;", 15},
              {"mul.lo.s64 %d0, 0x100000001, 0x100000001;", 0x200000001},
              {"div.s64 %d0, -9, 4;", 0xFFFFFFFFFFFFFFFE},
              {"cvt.s64.s32 %d0, 0x80000000;", 0xFFFFFFFF80000000},
              {"shr.s64 %d0, -256, 4;", 0xFFFFFFFFFFFFFFF0},
              {"shr.u64 %d0, -256, 60;", 15},
              {"shl.b64 %d0, 1, 63;", 0x8000000000000000},
              {"mov.b64 %d0, {-1, 2};", 0x2FFFFFFFF},
              {"st.global.u64 [%out+8], -1; atom.global.add.u64 %d1, [%out+8], 3; ld.global.u64 "
               "%d0, [%out+8];",
               2},
              {"add.rn.f64 %d0, 0d3FF0000000000000, 0d3CA0000000000000;",
               0x3FF0000000000000},  // A tie, to even.
              {"sub.rn.f64 %d0, 0d3FF0000000000000, 0d4008000000000000;", 0xC000000000000000},
              {"mul.rn.f64 %d0, 0d4008000000000000, 0d3FE0000000000000;", 0x3FF8000000000000},
              {"rcp.rn.f64 %d0, 0d4008000000000000;", 0x3FD5555555555555},
              {"div.rn.f64 %d0, 0d3FF0000000000000, 0d4024000000000000;", 0x3FB999999999999A},
              {"cvt.rn.f64.u64 %d0, -1;", 0x43F0000000000000},
              {"cvt.rn.f64.s64 %d0, -1;", 0xBFF0000000000000},
              {"cvt.rzi.s64.f64 %d0, 0dC006000000000000;", 0xFFFFFFFFFFFFFFFE},  // −2.75
              {"cvt.rzi.s64.f64 %d0, 0d7FE0000000000000;", 0x7FFFFFFFFFFFFFFF},
          });
}

TEST(Instructions, OnPredicates) {
  expect_results("selp.b64 %d0, 1, 0, %p0;",
                 {
                     {"setp.lt.s32 %p0, -1, 0;", 1},
                     {"setp.lt.u32 %p0, -1, 0;", 0},
                     {"setp.le.s64 %p0, 3, 3;", 1},
                     {"setp.gt.u64 %p0, -1, 3;", 1},
                     {"setp.ge.s16 %p0, 0x8000, 0;", 0},
                     {"setp.eq.s16 %p0, 0x10001, 1;", 1},
                     {"setp.ne.f64 %p0, 0d7FF8000000000000, 0d0000000000000000;",
                      0},  // Ordered: false for NaN.
                     {"setp.le.f64 %p0, 0d7FF8000000000000, 0d0000000000000000;", 0},
                     {"setp.leu.f64 %p0, 0d7FF8000000000000, 0d0000000000000000;", 1},
                     {"mov.pred %p1, -1; not.pred %p0, %p1;", 0},
                     {"mov.pred %p1, 0; not.pred %p2, %p1; or.pred %p0, %p1, %p2;", 1},
                     {"mov.pred %p0, 0; @%p0 mov.pred %p0, 1;", 0},
                     {"mov.pred %p0, 0; @!%p0 mov.pred %p0, 1;", 1},
                 });
}

/// With %r0 from each of 32 lanes, in order and in a shuffled order.
void expect_in_each_lane(const std::string& code, std::uint64_t (*expected)(std::uint64_t)) {
  for (const bool shuffled : {false, true}) {
    Harness harness;
    if (shuffled) harness.device.shuffle(3);
    const auto words =
        harness.run(code + "cvt.u64.u32 %d0, %r0; st.global.u64 [%mine], %d0;", threads(32));
    for (std::uint64_t lane = 0; lane < 32; ++lane)
      ASSERT_EQ(words[lane], expected(lane)) << code << " lane " << lane;
  }
}

TEST(Instructions, AcrossAWarp) {
  using Lane = std::uint64_t;
  expect_in_each_lane("shfl.sync.up.b32 %r0, %t, 3, 0, -1;",
                      [](Lane i) { return i < 3 ? i : i - 3; });
  expect_in_each_lane("shfl.sync.up.b32 %r1|%p0, %t, 3, 0, -1; selp.b32 %r0, 1, 0, %p0;",
                      [](Lane i) { return static_cast<Lane>(i >= 3); });
  expect_in_each_lane("shfl.sync.down.b32 %r0, %t, 5, 31, -1;",
                      [](Lane i) { return i > 26 ? i : i + 5; });
  expect_in_each_lane("shfl.sync.down.b32 %r0, %t, 1, 0x181F, -1;",
                      [](Lane i) { return i % 8 == 7 ? i : i + 1; });
  expect_in_each_lane("shfl.sync.idx.b32 %r0, %t, 34, 0x101F, -1;",
                      [](Lane i) { return i / 16 * 16 + 2; });
  expect_in_each_lane("mov.u32 %r0, %t; shfl.sync.bfly.b32 %r0, %r0, 1, 31, -1;",
                      [](Lane i) { return i ^ 1; });
  expect_in_each_lane("setp.lt.u32 %p0, %t, 5; vote.sync.ballot.b32 %r0, %p0, -1;",
                      [](Lane) { return Lane{31}; });
  expect_in_each_lane(
      "setp.lt.u32 %p0, %t, 5; vote.sync.any.pred %p1, %p0, -1; vote.sync.all.pred %p2, %p0, -1;"
      "selp.b32 %r1, 2, 0, %p1; selp.b32 %r0, 9, %r1, %p2;",
      [](Lane) { return Lane{2}; });
  expect_in_each_lane("mov.u32 %r0, %lanemask_ge;",
                      [](Lane i) { return Lane{0xFFFFFFFF} >> i << i; });
  // Each half of the warp meets by itself, after loops of different lengths.
  expect_in_each_lane(
      "mov.u32 %r1, 0; again: add.s32 %r1, %r1, 1; setp.le.u32 %p0, %r1, %t; @%p0 bra again;"
      "setp.lt.u32 %p1, %t, 16; selp.b32 %r2, 0xFFFF, 0xFFFF0000, %p1; shfl.sync.bfly.b32 %r0, "
      "%r1, 15, 31, %r2;",
      [](Lane i) { return (i ^ 15) + 1; });
}

TEST(Counts, AreOfWarpInstructionsAndSectors) {
  Harness harness;
  harness.run("ld.global.u64 %d0, [%mine]; ld.global.u32 %r0, [%out]; ld.shared.u32 %r0, [board];",
              threads(64));
  EXPECT_EQ(harness.device.counts["test"].warp_instructions, 2 * (3 + 3 + 1));
  EXPECT_EQ(harness.device.counts["test"].global_sectors, 2 * (8 + 1));
}

}  // namespace
}  // namespace ptx_sim
