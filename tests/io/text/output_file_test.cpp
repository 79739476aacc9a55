#include "io/text/output_file.hpp"

#include <gmock/gmock.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "io/checkpoint/journal.hpp"
#include "io/text/output_check.hpp"
#include "support/refusal.hpp"
#include "support/scratch_folder.hpp"

namespace {
std::vector<std::filesystem::path> synced;  // NOLINT(bugprone-throwing-static-initialization)
}  // namespace

// Takes the C library's place in this program, to note what is synced.
extern "C" int fsync(int descriptor) {
  synced.push_back(std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(descriptor)));
  return static_cast<int>(syscall(SYS_fsync, descriptor));
}

namespace mega::testing {
namespace {

TEST(OutputFile, ReplacesAllAtOnceOrNotAtAll) {
  namespace fs = std::filesystem;
  const ScratchFolder folder;
  folder.write("file", "old");
  fs::permissions(folder.path() / "file", fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("file", folder.path() / "link");
  OutputFile(folder.path() / "file").write(std::string(1 << 20, 'x'));
  EXPECT_EQ(folder.read("file"), "old");
  write_file(folder.path() / "link", "new");
  EXPECT_EQ(folder.read("file"), "new");
  EXPECT_EQ(fs::status(folder.path() / "file").permissions(),
            fs::perms::owner_read | fs::perms::owner_write);
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 2);
}

TEST(OutputFile, EveryNewNameIsFollowedByASyncOfItsFolder) {
  const ScratchFolder folder;
  const auto last_synced = [](const auto& work) {
    synced.assign(1, {});
    work();
    return synced.back();
  };
  const std::filesystem::path home = std::filesystem::canonical(folder.path());
  EXPECT_EQ(last_synced([&] { write_file(home / "file", "new"); }), home);
  EXPECT_EQ(last_synced([&] { keep_aside(home / "file"); }), home);
  EXPECT_EQ(last_synced([&] { const Journal journal(home / "journal"); }), home);
}

TEST(OutputFile, IsNeverAnInputUnderAnotherName) {
  const ScratchFolder folder;
  folder.write("jobs", "1,2,3");
  std::filesystem::create_symlink("jobs", folder.path() / "soft");
  std::filesystem::create_hard_link(folder.path() / "jobs", folder.path() / "hard");
  const auto check = [&](const char* a, const char* b) {
    return [=, &folder] {
      check_outputs({{"A", folder.path() / a}, {"B", folder.path() / b}},
                    {{"the input", folder.path() / "jobs"}});
    };
  };
  for (const char* alias : {"./jobs", "soft", "hard"})
    EXPECT_THAT(check("a", alias), refuses("is also the input"));
  EXPECT_THAT(check("a", "./a"), refuses("is also A"));
  EXPECT_THAT(check("a", "nowhere/b"), refuses("B: cannot write"));
  EXPECT_THAT(check("a", "."), refuses("Is a directory"));
  check("a", "b")();
  EXPECT_FALSE(std::filesystem::exists(folder.path() / "a"));
}

}  // namespace
}  // namespace mega::testing
