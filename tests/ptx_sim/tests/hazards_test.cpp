#include <gmock/gmock.h>

#include <string>

#include "ptx_sim/fault.hpp"
#include "ptx_sim/tests/harness.hpp"

namespace ptx_sim {
namespace {

const char* const kRead = "ld.shared.u32 %r0, [board];";
const char* const kWrite = "st.shared.u32 [board], 1;";
const char* const kAtomic = "atom.shared.add.u32 %r0, [board], 1;";

std::string by(unsigned thread, const std::string& instruction) {
  return "setp.eq.u32 %p0, %t, " + std::to_string(thread) + "; @%p0 " + instruction;
}

std::string barrier_of(unsigned lanes) {
  const std::string mask = std::to_string(lanes);
  return "shr.u32 %r1, " + mask + ", %t; and.b32 %r1, %r1, 1; setp.eq.u32 %p1, %r1, 1;" +
         "@%p1 bar.warp.sync " + mask + ";";
}

/// The verdict, which must be the same in order and shuffled.
bool has_hazard(const std::string& code) {
  int found = 0;
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    Harness harness;
    if (seed > 0) harness.device.shuffle(seed);
    try {
      harness.run(code, threads(64, 2));
    } catch (const Fault& fault) {
      EXPECT_THAT(fault.what(), ::testing::HasSubstr("shared-memory hazard"));
      ++found;
    }
  }
  EXPECT_THAT(found, ::testing::AnyOf(0, 5)) << code;
  return found > 0;
}

TEST(Hazards, NeedTwoThreadsAWriteAndNoBarrier) {
  for (const std::string first : {kRead, kWrite, kAtomic}) {
    for (const std::string second : {kRead, kWrite, kAtomic}) {
      SCOPED_TRACE(first + second);
      const bool conflict = first != second || first == kWrite;
      EXPECT_FALSE(has_hazard(by(3, first) + by(3, second)));
      EXPECT_EQ(has_hazard(by(3, first) + by(4, second)), conflict);
      EXPECT_FALSE(has_hazard(by(3, first) + "bar.warp.sync -1;" + by(4, second)));
      EXPECT_EQ(has_hazard(by(3, first) + "bar.warp.sync -1;" + by(35, second)), conflict);
      EXPECT_FALSE(has_hazard(by(3, first) + "bar.sync 0;" + by(35, second)));
    }
  }
}

TEST(Hazards, VotesAndShufflesOrderNothing) {
  for (const char* between :
       {"vote.sync.ballot.b32 %r1, %p0, -1;", "shfl.sync.idx.b32 %r1, %t, 0, 31, -1;"}) {
    EXPECT_TRUE(has_hazard(by(3, kRead) + between + by(4, kWrite))) << between;
  }
}

TEST(Hazards, AreFoundByTheByte) {
  EXPECT_FALSE(has_hazard("add.u32 %r0, %t, board; st.shared.u8 [%r0], 1;"));
  EXPECT_TRUE(has_hazard(by(0, "st.shared.u8 [board+3], 1;") + by(1, kRead)));
  EXPECT_TRUE(has_hazard("cvta.shared.u64 %d0, board; st.u32 [%d0], 1;"));
}

TEST(Hazards, AreFoundInTheGlobalMemoryOfAKernelOfOneWarp) {
  const auto run = [](const std::string& between) {
    Harness harness;
    harness.most_threads = 32;
    harness.run(by(3, "st.global.u64 [%out], 1;") + between + by(4, "ld.global.u32 %r0, [%out+4];"),
                threads(32));
  };
  EXPECT_THROW(run(""), Fault);
  EXPECT_NO_THROW(run("bar.warp.sync -1;"));
}

TEST(Hazards, EveryReaderCounts) {
  EXPECT_TRUE(has_hazard(by(1, kRead) + by(2, kRead) + by(2, kWrite)));
  EXPECT_TRUE(has_hazard(by(40, kRead) + by(2, kRead) + "bar.warp.sync -1;" + by(3, kWrite)));
}

TEST(Hazards, APartialBarrierOrdersItsLanesAndThoseThatMeetThemLater) {
  EXPECT_FALSE(has_hazard(by(0, kWrite) + barrier_of(0b011) + by(1, kRead)));
  EXPECT_TRUE(has_hazard(by(0, kWrite) + barrier_of(0b011) + by(2, kRead)));
  EXPECT_FALSE(has_hazard(by(0, kWrite) + barrier_of(0b011) + barrier_of(0b110) + by(2, kRead)));
  EXPECT_TRUE(has_hazard(by(0, kWrite) + barrier_of(0b110) + barrier_of(0b011) + by(2, kRead)));
}

}  // namespace
}  // namespace ptx_sim
