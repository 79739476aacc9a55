#include "io/checkpoint/checkpoint.hpp"
#include "io/input/scaling/scaling.hpp"

#include <gmock/gmock.h>

#include <sstream>

#include "io/checkpoint/journal.hpp"
#include "support/refusal.hpp"
#include "support/sample_checkpoint.hpp"
#include "support/scratch_folder.hpp"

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

}  // namespace
}  // namespace mega::testing
