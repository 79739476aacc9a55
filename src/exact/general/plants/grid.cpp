#include "exact/general/plants/plant.hpp"
#include "model/int128.hpp"

namespace mega::exact::general {
namespace {

class Grid {
 public:
  Grid(Time step, Cost cost_step, Rounding rounding)
      : step_(step), cost_step_(cost_step), relaxes_(rounding == Rounding::kDown) {}

  [[nodiscard]] Plant of(const Plant& fine) const {
    Plant coarse{{}, fine.off_machine, fine.cost_unit * cost_step_};
    for (const MachineKind& kind : fine.kinds) coarse.kinds.push_back(of(kind, coarse.off_machine));
    for (Cost& cost : coarse.off_machine) cost = cost == kCostLimit ? cost : cost / cost_step_;
    return coarse;
  }

 private:
  [[nodiscard]] Time down(Time time) const { return time / step_ - (time % step_ < 0 ? 1 : 0); }
  [[nodiscard]] Time up(Time time) const { return -down(-time); }
  /// Halves go to the even neighbour, or all jobs would grow a little.
  [[nodiscard]] Time rounded(Time time) const {
    return relaxes_ ? down(time) : down(time + (step_ - 1 + (down(time) & 1)) / 2);
  }
  [[nodiscard]] Rate rate(Rate fine) const {
    return static_cast<Rate>(Int128{fine} * step_ / cost_step_);
  }

  /// A job that ends at C on a grid that relaxes really ends from C * step to step - 1 later.
  [[nodiscard]] Operation of(Operation one) const {
    one.p = std::max<Time>(rounded(one.p), 1);
    one.ends = {down(one.ends.first), relaxes_ ? down(one.ends.last) : up(one.ends.last)};
    one.alpha = rate(one.alpha);
    one.beta = rate(one.beta);
    one.due_from = one.alpha == 0 ? 0 : rounded(one.due_from - (relaxes_ ? step_ - 1 : 0));
    one.due = relaxes_ ? up(one.due) : rounded(one.due);
    return one;
  }

  MachineKind of(const MachineKind& fine, std::vector<Cost>& off_machine) const {
    MachineKind kind{fine.machines, down(fine.available_from), fine.families, fine.setups, {}};
    std::vector<std::uint32_t> passable;
    for (const Operation& one : fine.operations) {
      if (one.p >= step_ || !relaxes_) {
        kind.operations.push_back(of(one));
        continue;
      }
      off_machine[one.job] = std::min(off_machine[one.job], one.cost(one.best_end()));
      if (passable.empty() || passable.back() != one.family) passable.push_back(one.family);
    }
    if (!passable.empty()) allow_detours(kind, passable);
    for (Setup& setup : kind.setups) {
      if (setup.time != kNoSetup.time) setup = {rounded(setup.time), setup.cost / cost_step_};
    }
    return kind;
  }

  /// A job that is shorter than a step leaves the machine. But without the triangle inequality, the
  /// way through such jobs may be quicker or cheaper than the set-up between their neighbours.
  static void allow_detours(MachineKind& kind, const std::vector<std::uint32_t>& through) {
    const auto lower = [](Setup& setup, Setup other) {
      setup = {std::min(setup.time, other.time), std::min(setup.cost, other.cost)};
    };
    std::vector<Setup> leaving(kind.families + 1, kNoSetup);
    std::vector<Setup> entering(kind.families, kNoSetup);
    for (const std::uint32_t short_one : through) {
      for (std::uint32_t other = 0; other <= kind.families; ++other) {
        lower(leaving[other], kind.setup(other, short_one));
        if (other < kind.families) lower(entering[other], kind.setup(short_one, other));
      }
    }
    for (std::uint32_t before = 0; before <= kind.families; ++before) {
      for (std::uint32_t after = 0; after < kind.families; ++after) {
        const Setup out = leaving[before];
        const Setup in = entering[after];
        if (std::max({out.time, in.time, kind.setup(before, after).time}) != kNoSetup.time)
          lower(kind.setup(before, after), {out.time + in.time, out.cost + in.cost});
      }
    }
  }

  Time step_;
  Cost cost_step_;
  bool relaxes_;
};

}  // namespace

Plant on_grid(const Plant& plant, Time step, Cost cost_step, Rounding rounding) {
  return Grid(step, cost_step, rounding).of(plant);
}

}  // namespace mega::exact::general
