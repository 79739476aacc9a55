#include "exact/general/plants/cost_profile.hpp"

#include <array>

namespace mega::exact::general {
namespace {

constexpr int kDigitBits = 5;

/// The first time from `from` on at which a line that lies `above` there and falls by `fall` is
/// below 0.
Time first_below(Time from, Cost above, Rate fall) {
  return above < 0 ? from : from + above / fall + 1;
}

}  // namespace

std::vector<JobIndex> CostProfile::jobs_of(Order order) {
  std::vector<JobIndex> jobs;
  for (; order != 0; order >>= kDigitBits)
    jobs.insert(jobs.begin(), static_cast<JobIndex>(order % (1 << kDigitBits)) - 1);
  return jobs;
}

void CostProfile::append(const Piece& piece) {
  if (!empty() && pieces_.back().from == piece.from) pieces_.pop_back();
  const Piece* const last = empty() ? nullptr : &pieces_.back();
  if (last == nullptr || last->slope != piece.slope || last->at(piece.from) != piece.cost ||
      (piece.slope != 0 && last->order != piece.order))
    pieces_.push_back(piece);
}

/// Appends the part of a line up to `last` that is lower than all before it, and a level after
/// that.
void CostProfile::append_running_minimum(const Piece& piece, Time last, Piece& lowest) {
  const Time best = piece.slope < 0 ? last : piece.from;
  if (piece.at(best) >= lowest.cost) return;
  if (piece.slope < 0)
    append(piece.later(first_below(piece.from, piece.cost - lowest.cost, -piece.slope)));
  lowest = {piece.order, best + (piece.slope < 0 ? 1 : 0), piece.at(best), 0};
  append(lowest);
}

void CostProfile::assign(const CostProfile& before, Setup setup, const Operation& operation) {
  pieces_.clear();
  const Time lag = setup.time + operation.p;
  Piece lowest{0, 0, kCostLimit, 0};
  for (auto piece = before.pieces_.begin(); piece != before.pieces_.end(); ++piece) {
    const Time last =
        piece + 1 == before.pieces_.end() ? operation.ends.last : piece[1].from - 1 + lag;
    const Interval ends = operation.ends.within({piece->from + lag, last});
    for (Time end = ends.first; end <= ends.last;) {
      const bool is_early = end < operation.due_from;
      const Time until = std::min(is_early              ? operation.due_from
                                  : end < operation.due ? operation.due
                                                        : ends.last,
                                  ends.last);
      const Rate own_slope = is_early ? -operation.alpha : end < operation.due ? 0 : operation.beta;
      append_running_minimum(
          {piece->order << kDigitBits | (operation.job + 1), end,
           piece->at(end - lag) + setup.cost + operation.cost(end), piece->slope + own_slope},
          until, lowest);
      end = until + 1;
    }
  }
}

void CostProfile::assign_lower(const CostProfile& one, const CostProfile& other) {
  pieces_.clear();
  std::array rests{std::span(one.pieces_), std::span(other.pieces_)};
  std::array<Piece, 2> lines{{{0, 0, kCostLimit, 0}, {0, 0, kCostLimit, 0}}};
  const auto next_change = [&] {
    return std::min(rests[0].empty() ? kCostLimit : rests[0][0].from,
                    rests[1].empty() ? kCostLimit : rests[1][0].from);
  };
  for (Time from = next_change(); from != kCostLimit;) {
    for (std::size_t k = 0; k < 2; ++k) {
      if (rests[k].empty() || rests[k][0].from != from) continue;
      lines[k] = rests[k][0];
      rests[k] = rests[k].subspan(1);
    }
    const bool is_other_lower = lines[1].at(from) < lines[0].at(from);
    const Piece& low = lines[is_other_lower ? 1 : 0];
    const Piece& high = lines[is_other_lower ? 0 : 1];
    append(low.later(from));
    const Time next = next_change();
    if (high.slope < low.slope && high.at(next - 1) < low.at(next - 1))
      append(high.later(first_below(from, high.at(from) - low.at(from), low.slope - high.slope)));
    from = next;
  }
}

bool CostProfile::drop_above(Cost most) {
  if (pieces_.front().cost <= most) return false;
  auto kept = std::ranges::find_if(pieces_, [&](const Piece& piece) { return piece.cost <= most; });
  if (const Piece& before = kept[-1];
      before.slope < 0 && before.at(kept == pieces_.end() ? before.from : kept->from - 1) <= most) {
    --kept;
    *kept = kept->later(first_below(kept->from, kept->cost - most - 1, -kept->slope));
  }
  pieces_.erase(pieces_.begin(), kept);
  return true;
}

}  // namespace mega::exact::general
