// Instructions through which threads meet. The scheduler runs one only when all its threads have
// arrived; the mask of a warp's meeting is the last operand.

#include "opcodes.hpp"
#include "warp.hpp"

namespace ptx_sim {
namespace {

enum class Shuffle { kUp, kDown, kButterfly, kIndex };

template <Shuffle kMode>
void shuffle(Warp& warp, const Instruction& instruction, LaneMask mask) {
  const Lanes values = warp.in(instruction, 2);
  for_lanes(mask, [&](unsigned own) {
    const auto lane = static_cast<int>(own);
    const auto b = static_cast<int>(warp.in(instruction, 3)[own] & 31);
    const std::uint64_t c = warp.in(instruction, 4)[own];
    const auto segment = static_cast<int>(c >> 8 & 31);
    const int limit = (lane & segment) | (static_cast<int>(c & 31) & ~segment);

    int source = (lane & segment) | (b & ~segment);
    if (kMode == Shuffle::kUp) source = lane - b;
    if (kMode == Shuffle::kDown) source = lane + b;
    if (kMode == Shuffle::kButterfly) source = lane ^ b;
    const bool in_range = kMode == Shuffle::kUp ? source >= limit : source <= limit;
    const auto from = static_cast<unsigned>(in_range ? source : lane);
    warp.out(instruction, 0)[own] = (mask >> from & 1) != 0 ? values[from] : kPoisonWord;
    warp.out(instruction, 1)[own] = in_range ? 1 : 0;
  });
}

enum class Vote { kAll, kAny, kBallot };

template <Vote kMode>
void vote(Warp& warp, const Instruction& instruction, LaneMask mask) {
  LaneMask result = 0;
  for_lanes(mask, [&](unsigned lane) { result |= (warp.in(instruction, 1)[lane] & 1) << lane; });
  if (kMode == Vote::kAll) result = result == mask ? 1 : 0;
  if (kMode == Vote::kAny) result = result != 0 ? 1 : 0;
  for_lanes(mask, [&](unsigned lane) { warp.out(instruction, 0)[lane] = result; });
}

void warp_barrier(Warp& warp, const Instruction& /*instruction*/, LaneMask mask) {
  warp.block->hazards->warp_barrier(warp.number, mask);
}

void no_effect(Warp& /*warp*/, const Instruction& /*instruction*/, LaneMask /*mask*/) {}

}  // namespace

void add_collectives(Forms& forms) {
  forms["shfl.sync.up.b32"] = {shuffle<Shuffle::kUp>, 6, Flow::kWarpSync};
  forms["shfl.sync.down.b32"] = {shuffle<Shuffle::kDown>, 6, Flow::kWarpSync};
  forms["shfl.sync.bfly.b32"] = {shuffle<Shuffle::kButterfly>, 6, Flow::kWarpSync};
  forms["shfl.sync.idx.b32"] = {shuffle<Shuffle::kIndex>, 6, Flow::kWarpSync};
  forms["vote.sync.all.pred"] = {vote<Vote::kAll>, 3, Flow::kWarpSync};
  forms["vote.sync.any.pred"] = {vote<Vote::kAny>, 3, Flow::kWarpSync};
  forms["vote.sync.ballot.b32"] = {vote<Vote::kBallot>, 3, Flow::kWarpSync};
  forms["bar.warp.sync"] = {warp_barrier, 1, Flow::kWarpSync};
  forms["bar.sync"] = {no_effect, 1, Flow::kBlockSync};
  forms["bar.red.or.pred"] = {no_effect, 3, Flow::kBlockSync};  // The block does the vote.
  // Memory is sequentially consistent here, so a fence has nothing to do.
  forms["membar.cta"] = forms["membar.gl"] = {no_effect, 0};
  forms["nanosleep.u32"] = {no_effect, 1, Flow::kPoll};
  forms["ret"] = forms["exit"] = {no_effect, 0, Flow::kExit};
}

}  // namespace ptx_sim
