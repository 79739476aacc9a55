// Any bytes are refused with InputError, or give valid individuals or runs. Checksums would stop
// nearly every input at the door, so each is tried again with them put right.

#include <fmt/core.h>

#include <cstdlib>
#include <cstring>
#include <sstream>

#include "ga/digest.hpp"
#include "io/checkpoint/journal.hpp"
#include "mega/errors.hpp"
#include "support/sample_checkpoint.hpp"

namespace {

std::uint64_t checksum(std::string_view bytes) {
  mega::ga::Digest digest;
  digest.add(bytes);
  return digest.value();
}

void read_run(const std::string& bytes) try {
  static const mega::testing::SampleCheckpoint sample;
  std::istringstream in(bytes);
  mega::read_checkpoint(
      in, "checkpoint", sample.instance, sample.options,
      [](std::uint32_t, const mega::ga::Batch& batch) {
        const auto row = batch.row(1);
        if (!std::is_permutation(row.begin(), row.end(), sample.members.row(0).begin()))
          std::abort();
      });
} catch (const mega::InputError&) {
  return;
}

void read_sweep(const std::string& bytes) try {
  mega::parse_journal("checkpoint", bytes);
} catch (const mega::InputError&) {
  return;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  std::string bytes(data, size);
  read_run(bytes);
  read_sweep(bytes);
  read_sweep(
      fmt::format("mega_gpu sweep checkpoint, format 1\n{:016x} {}\n", checksum(bytes), bytes));

  constexpr std::size_t kHeaderBytes = 160;
  if (size < kHeaderBytes + 16) return 0;
  for (const std::size_t at : {kHeaderBytes, size - 8}) {
    const std::uint64_t sum = checksum({bytes.data(), at});
    std::memcpy(&bytes[at], &sum, sizeof sum);
  }
  read_run(bytes);
  return 0;
}
