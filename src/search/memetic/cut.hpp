#pragma once

#include <algorithm>

#include "search/annealing/dice.hpp"
#include "search/annealing/scales.hpp"
#include "search/annealing/tuning.hpp"

namespace mega::search {

struct Cut {
  Time moment;
  bool own_head;  ///< The child has its own parent's jobs up to the moment, or else its mate's.
};

/// One thread, as a team.
struct Alone {
  static Cost sum(Cost value) { return value; }

  unsigned member = 0;
  unsigned size = 1;
};

/// A moment by which two parents of n jobs have done much the same, and on one side of which the
/// mate does them for less. They have `ends` and `costs` by job. A team shares the jobs.
template <class Parent, class Team = Alone>
MEGA_PORTABLE Cut choose_cut(const Parent& own, const Parent& mate, unsigned n,
                             const Scales& scales, Dice dice, const Team& team = {}) {
  const Cost disagreement = scales.job / 16 * tuning::kDisagreement + 1;
  Cut best{};
  Cost best_gain = 0;
  for (unsigned drawn = 0; drawn < tuning::kCutsDrawn; ++drawn, dice = dice.again()) {
    const Time moment = own.ends[dice.below(n)];
    Cost before = 0;
    Cost after = 0;
    for (unsigned job = team.member; job < n; job += team.size) {
      const bool is_before = own.ends[job] <= moment;
      const bool agree = is_before == (mate.ends[job] <= moment);
      const Cost gain = own.costs[job] - mate.costs[job];
      before += !agree ? -disagreement : is_before ? gain : 0;
      after += !agree ? -disagreement : is_before ? 0 : gain;
    }
    before = team.sum(before);
    after = team.sum(after);
    if (drawn > 0 && std::max(before, after) <= best_gain) continue;
    best = {moment, after > before};
    best_gain = std::max(before, after);
  }
  return best;
}

}  // namespace mega::search
