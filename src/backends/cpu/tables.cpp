#include "backends/cpu/tables.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "ga/fingerprint.hpp"
#include "model/ratio_order.hpp"

namespace mega::cpu {
namespace {

using WideTable = ChunkTable<std::uint64_t>;

WideTable lay_out_chunks(const Problem& problem, const RatioOrders& orders,
                         std::size_t side_chunks) {
  const std::size_t stride = round_up(2 * side_chunks, kMaxLanes);
  const Aligned<std::uint64_t> zeros(kChunkJobs * stride);
  WideTable table{stride, zeros, zeros, zeros};
  for (std::size_t rank = 0; rank < problem.size(); ++rank) {
    const std::size_t at = rank % kChunkJobs * stride + rank / kChunkJobs;
    const Job& early = problem.jobs()[orders.early[rank]];
    table.outer[at] = early.p;
    table.inner[at] = early.alpha;
    const Job& tardy = problem.jobs()[orders.tardy[rank]];
    table.outer[at + side_chunks] = tardy.beta;
    table.inner[at + side_chunks] = tardy.p;
    table.own[at + side_chunks] = tardy.beta * tardy.p;
  }
  return table;
}

/// The largest value that any lane can reach, which is when all of a chunk's jobs are on its side.
std::uint64_t largest_lane_value(const WideTable& table) {
  std::uint64_t largest = 0;
  for (std::size_t chunk = 0; chunk < table.stride; ++chunk) {
    std::uint64_t outer = 0;
    std::uint64_t inner = 0;
    std::uint64_t cost = 0;
    for (std::size_t at = chunk; at < table.own.size(); at += table.stride) {
      cost += table.own[at] + table.outer[at] * inner;
      outer += table.outer[at];
      inner += table.inner[at];
    }
    largest = std::max({largest, outer, inner, cost});
  }
  return largest;
}

template <class Lane>
ChunkTable<Lane> narrowed(const WideTable& wide) {
  return {wide.stride,
          {wide.outer.begin(), wide.outer.end()},
          {wide.inner.begin(), wide.inner.end()},
          {wide.own.begin(), wide.own.end()}};
}

}  // namespace

Tables::Tables(const Problem& source)
    : problem(source), n(source.size()), side_chunks(round_up(n, kChunkJobs) / kChunkJobs) {
  for (const Job& job : problem.jobs()) {
    p.push_back(job.p);
    weight.push_back(job.alpha + job.beta);
  }
  // A factor of 16 is kept free: a row that is not checked yet may repeat its longest job
  // throughout a group of 8, and that must not overflow into the other half of the word.
  constexpr std::int64_t kMostStep = kStepLimit / 16;
  if (problem.total_time() < kMostStep &&
      problem.total_alpha() + problem.total_beta() < kMostStep) {
    for (std::size_t job = 0; job < n; ++job) steps.push_back(pack_step(p[job], weight[job]));
  }
  const RatioOrders orders(problem);
  early_order.assign(orders.early.begin(), orders.early.end());
  tardy_order.assign(orders.tardy.begin(), orders.tardy.end());
  early_order.resize(n + kPadding);
  tardy_order.resize(n + kPadding);
  for (std::size_t rank = 0; rank < n + kPadding; ++rank) {
    for (const std::size_t side : {0, 1}) {
      const Gene job = (side == 0 ? early_order : tardy_order)[rank];
      places_[2 * side].push_back(static_cast<std::uint8_t>(job / 8));
      places_[2 * side + 1].push_back(static_cast<std::uint8_t>(1U << job % 8));
    }
  }
  tardy_rank.resize(n);
  for (std::size_t rank = 0; rank < n; ++rank)
    tardy_rank[tardy_order[rank]] = static_cast<Gene>(rank);
  positions.resize(n + kPadding);
  std::iota(positions.begin(), positions.end(), Gene{0});

  for (std::uint32_t word = 0; word < (n + 1) / 2; ++word) {
    fingerprint_keys.push_back(ga::fingerprint_key(word));
  }
  fingerprint_keys.resize(fingerprint_keys.size() + kPadding);

  const WideTable wide = lay_out_chunks(problem, orders, side_chunks);
  const std::uint64_t largest = largest_lane_value(wide);
  if (largest <= std::numeric_limits<std::uint16_t>::max()) {
    chunks = narrowed<std::uint16_t>(wide);
  } else if (largest <= std::numeric_limits<std::uint32_t>::max()) {
    chunks = narrowed<std::uint32_t>(wide);
  } else {
    chunks = wide;
  }
}

}  // namespace mega::cpu
