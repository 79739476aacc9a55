#include "device.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <numeric>

#include "fault.hpp"

namespace ptx_sim {
namespace {

std::uint64_t volume(const Dimensions& size) { return std::uint64_t{size[0]} * size[1] * size[2]; }

void refuse_impossible(const Kernel& kernel, const LaunchShape& shape) {
  const auto require = [&](bool allowed, const std::string& what) {
    if (!allowed)
      throw Fault(fmt::format("a GPU would refuse to launch {}: {}", kernel.name, what));
  };
  require(volume(shape.grid) > 0 && volume(shape.block) > 0, "an empty grid or block");
  require(shape.grid[0] <= 0x7FFFFFFF && shape.grid[1] <= 0xFFFF && shape.grid[2] <= 0xFFFF,
          "the grid is too large");
  require(volume(shape.block) <= kernel.most_threads && shape.block[2] <= 64,
          fmt::format("a block of {} threads", volume(shape.block)));
  const std::size_t shared =
      std::accumulate(kernel.shared_sizes.begin(), kernel.shared_sizes.end(), shape.dynamic_shared);
  require(kernel.allowed_dynamic_shared > 0 ? shape.dynamic_shared <= kernel.allowed_dynamic_shared
                                            : shared <= kMostSharedBytes,
          fmt::format("{} bytes of shared memory", shared));
  require(kernel.parameter_bytes <= kMostParameterBytes, "the parameters are too large");
}

}  // namespace

void Device::shuffle(std::optional<std::uint64_t> seed) {
  shuffle_.reset();
  if (seed) shuffle_.emplace(*seed);
}

Launch::Launch(const Kernel& code, const LaunchShape& dimensions, void* const* arguments)
    : kernel(&code), shape(dimensions), parameters(code.parameter_bytes, kPoison) {
  refuse_impossible(code, shape);
  for (const Parameter& parameter : code.parameters) {
    std::memcpy(&parameters[parameter.offset], *arguments++, parameter.bytes);
  }
}

void Device::run(const Launch& launch) {
  const Kernel& kernel = *launch.kernel;
  const LaunchShape& shape = launch.shape;
  ++counts[kernel.name].launches;

  std::vector<std::byte> parameters = launch.parameters;
  BlockContext context{&kernel, &memory, parameters, {}, &counts[kernel.name]};
  context.tick = tick;
  context.clock_offset = clock - tick * context.counts->warp_instructions;
  for (const std::size_t bytes : kernel.shared_sizes) context.shared.emplace_back(bytes, kPoison);
  context.shared[0].resize(shape.dynamic_shared, kPoison);

  std::vector<std::uint64_t> order(volume(shape.grid));
  std::iota(order.begin(), order.end(), 0);
  std::mt19937_64* const random = shuffle_ ? &*shuffle_ : nullptr;
  if (random != nullptr) std::shuffle(order.begin(), order.end(), *random);

  // A block that polls may wait for one that has not started, so polling lets another in.
  constexpr std::uint64_t kMostPolls = 100'000;
  const std::size_t usually_resident = random != nullptr ? 3 : 1;
  std::size_t started = 0;
  std::size_t resident = 0;
  std::uint64_t polls = 0;
  for (bool all_polling = false; started < order.size() || resident > 0;) {
    while (started < order.size() && (resident < usually_resident || all_polling)) {
      if (resident == blocks_.size()) blocks_.push_back(std::make_unique<Block>());
      blocks_[resident++]->reset(context, shape, order[started++], random);
      all_polling = false;
    }
    all_polling = true;
    for (std::size_t i = resident; i-- > 0;) {
      const Block::State state = blocks_[i]->step();
      all_polling &= state == Block::State::kPolling;
      if (state == Block::State::kDone) std::swap(blocks_[i], blocks_[--resident]);
    }
    polls = all_polling ? polls + 1 : 0;
    if (polls > kMostPolls) throw Fault(fmt::format("{} waits for ever", kernel.name));
  }
  clock = context.clock();
}

}  // namespace ptx_sim
