// Checkpoints and output files.

#include <gmock/gmock.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <sstream>

#include "checkpoint/checkpoint.hpp"
#include "checkpoint/journal.hpp"
#include "mega/solve.hpp"
#include "output/report.hpp"
#include "output/result.hpp"
#include "support/refusal.hpp"
#include "support/sample_checkpoint.hpp"
#include "support/scratch_folder.hpp"
#include "text/csv.hpp"
#include "text/output_file.hpp"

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

TEST(Checkpoint, ReadsBackAndRefusesAnyDamage) {
  const ScratchFolder folder;
  const SampleCheckpoint sample;
  sample.write(folder.path() / "c");
  const std::string bytes = folder.read("c");
  ga::Batch inserted;
  const auto read = [&](const std::string& data, const Instance& instance, const Options& options) {
    std::istringstream in(data);
    return read_checkpoint(in, "c", instance, options,
                           [&](std::uint32_t, const ga::Batch& batch) { inserted = batch; });
  };
  const Checkpoint checkpoint = read(bytes, sample.instance, sample.options);
  EXPECT_TRUE(checkpoint.state == sample.state && inserted == sample.members);
  EXPECT_EQ(checkpoint.history.at(0).mean, 2.5);

  for (std::size_t at = 0; at < bytes.size(); ++at) {
    std::string flipped = bytes;
    flipped[at] ^= 4;
    EXPECT_THAT([&] { read(flipped, sample.instance, sample.options); }, refuses("damaged")) << at;
    EXPECT_THAT([&] { read(bytes.substr(0, at), sample.instance, sample.options); },
                refuses("c: the checkpoint is damaged"))
        << at;
  }
  EXPECT_THAT([&] { read(bytes + 'x', sample.instance, sample.options); }, refuses("damaged"));
  EXPECT_THAT(
      [&] { read(bytes, make_instance(benchmark_list(3, 2), {}, Decimal{9}), sample.options); },
      refuses("another instance"));
  Options reseeded = sample.options;
  ++reseeded.seed;
  EXPECT_THAT([&] { read(bytes, sample.instance, reseeded); }, refuses("another seed"));
}

TEST(Journal, KeepsEveryWholeLineOfAFileCutAnywhere) {
  const ScratchFolder folder;
  Journal journal(folder.path() / "j");
  journal.append(1, {{"cost", 5}});
  const std::size_t with_one = folder.read("j").size();
  journal.append(2, {{"cost", exact_json({25, 1})}});
  std::string bytes = folder.read("j");
  for (std::size_t length = with_one; length < bytes.size(); ++length) {
    EXPECT_EQ(parse_journal("j", bytes.substr(0, length)).runs.size(), 1);
    folder.write("cut", bytes.substr(0, length));
    Journal(folder.path() / "cut").append(3, {{"cost", 7}});
    EXPECT_EQ(read_journal(folder.path() / "cut").runs.size(), 2);
  }
  EXPECT_EQ(dump_compact(parse_journal("j", bytes).runs.at(2)), R"({"cost": 2.5})");
  bytes[with_one - 3] = '6';
  EXPECT_THAT([&] { parse_journal("j", bytes); }, refuses("j, line 2: the checkpoint is damaged"));
}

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

TEST(Result, IsValidatedOnlyIfTheDefinitionAgrees) {
  const Instance instance = make_instance(benchmark_list(5, 1), Decimal{4, 1}, {});
  Solution solution = solve(instance.problem, {.algorithm = Algorithm::kExact});
  EXPECT_EQ(result_json(instance, solution, {}).at("validated"), true);
  ++solution.schedule.cost;
  EXPECT_EQ(result_json(instance, solution, {}).at("validated"), false);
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

TEST(Names, CannotBecomeAFormula) {
  EXPECT_EQ(csv_cell("=1+1"), "'=1+1");
  EXPECT_EQ(csv_cell(" @SUM(A1)"), " '@SUM(A1)");
  EXPECT_EQ(csv_cell("a;-2,\"b\""), "\"a;'-2,\"\"b\"\"\"");
  EXPECT_EQ(csv_cell("A-7"), "A-7");
}

TEST(Report, KeepsNamesAsTextAndItsSizeBounded) {
  for (const std::size_t n : {1, 10, 100'000}) {
    JobList list = benchmark_list(n, 1);
    list.source = "<script>.csv";
    for (std::size_t job = 0; job < n; ++job)
      list.names.ids.push_back("\"><script>" + std::to_string(job));
    const Instance instance = make_instance(list, Decimal{4, 1}, {});
    const Solution solution = solve(instance.problem, {.algorithm = Algorithm::kExact});
    const std::string html = report_html(
        instance, solution, std::vector<Progress>(n, {1, 1, solution.schedule.cost, 0, 0, 0}));
    EXPECT_THAT(html, ::testing::HasSubstr("&quot;&gt;&lt;script&gt;"));
    for (const char* unwanted : {"<script", "nan", "inf\""})
      EXPECT_EQ(html.find(unwanted), std::string::npos) << unwanted;
    EXPECT_LT(html.size(), 200'000);
  }
}

}  // namespace
}  // namespace mega::testing
