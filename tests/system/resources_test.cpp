#include "system/resources.hpp"

#include <gmock/gmock.h>

#include "mega/errors.hpp"
#include "support/scratch_folder.hpp"
#include "support/simulated_cores.hpp"

namespace mega::testing {
namespace {

TEST(Resources, TheTightestControlGroupAboveTheProcessCounts) {
  const ScratchFolder root;
  root.write("proc/meminfo", "MemTotal: 9000000 kB\nMemAvailable:    8000 kB\n");
  root.write("proc/self/cgroup", "0::/pod/job\n");
  root.write("sys/fs/cgroup/pod/job/memory.max", "max\n");
  EXPECT_EQ(available_memory(1, root.path()).bytes, 8000 * 1024);

  root.write("sys/fs/cgroup/pod/memory.max", "5000000\n");
  root.write("sys/fs/cgroup/pod/memory.stat", "anon 1000000\nfile 3000000\n");
  root.write("sys/fs/cgroup/pod/cpu.max", "50000 100000\n");
  EXPECT_EQ(available_memory(1, root.path()).bytes, 4'000'000);
  EXPECT_THAT(available_memory(1, root.path()).limit, ::testing::HasSubstr("container"));
  EXPECT_EQ(usable_threads(root.path()), 1);
}

TEST(Resources, ReadsControlGroupsOfVersion1) {
  const ScratchFolder root;
  root.write("proc/self/cgroup", "4:memory:/docker/a\n2:cpu,cpuacct:/docker/a\n");
  root.write("sys/fs/cgroup/memory/memory.limit_in_bytes", "3000000\n");
  root.write("sys/fs/cgroup/memory/memory.stat", "cache 7\ntotal_rss 500000\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "100000\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(available_memory(1, root.path()).bytes, 2'500'000);
  EXPECT_EQ(usable_threads(root.path()), 1);
}

TEST(Resources, MegaCoresReplacesTheMachinesCores) {
  const SimulatedCores cores("100");
  EXPECT_EQ(resolve_threads(0), 100);
  EXPECT_EQ(resolve_threads(7), 7);
  EXPECT_EQ(resolve_threads(101), 100);
  EXPECT_EQ(online_threads(), 100);
  for (const char* text : {"0", "-4", "257", "4.5", "8 ", "many", "99999999999"}) {
    const SimulatedCores wrong(text);
    EXPECT_THROW(resolve_threads(0), InputError) << text;
  }
  const SimulatedCores unset("");
  EXPECT_EQ(resolve_threads(0), usable_threads());
}

}  // namespace
}  // namespace mega::testing
