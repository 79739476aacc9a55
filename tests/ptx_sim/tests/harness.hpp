#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

#include "ptx_sim/device.hpp"

namespace ptx_sim {

/// Runs a few lines of PTX. They find %out (64 words of global memory), %mine (this thread's word
/// of it), %t (its number), registers %r0-9, %d0-9, %h0-9 and %p0-9, and 128 shared bytes in
/// `board`.
class Harness {
 public:
  Device device;
  unsigned most_threads = 256;
  std::uint64_t out = device.memory.allocate(512);

  std::vector<std::uint64_t> run(const std::string& body, const LaunchShape& shape = {}) {
    const auto kernels = parse_module(R"(
      .version 9.0 .target sm_75 .address_size 64
      .visible .entry test(.param .u64 pointer) .maxntid )" +
                                      std::to_string(most_threads) + R"(, 1, 1 {
        .reg .b32 %r<10>, %t; .reg .b64 %d<10>, %out, %mine; .reg .b16 %h<10>; .reg .pred %p<10>;
        .shared .align 8 .b8 board[128];
        ld.param.u64 %out, [pointer]; mov.u32 %t, %tid.x; mad.wide.u32 %mine, %t, 8, %out;
      )" + body + "\n}");
    const std::array<void*, 1> arguments{&out};
    device.run({kernels.at("test"), shape, arguments.data()});
    std::vector<std::uint64_t> words(64);
    std::memcpy(words.data(), device.memory.resolve(out, 512), 512);
    return words;
  }
};

inline LaunchShape threads(std::uint32_t count, std::uint32_t blocks = 1) {
  return {{blocks, 1, 1}, {count, 1, 1}};
}

}  // namespace ptx_sim
