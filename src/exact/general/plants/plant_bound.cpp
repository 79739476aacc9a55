#include "exact/general/plants/plant_bound.hpp"

#include <bit>
#include <cmath>
#include <numeric>

#include "exact/general/plants/completions.hpp"
#include "exact/general/relaxations/vectors.hpp"

namespace mega::exact::general {
namespace {

Time finest_step(const Plant& plant, double most_cells) {
  constexpr double kMostCellsAtOnce = 500e3;
  double cells = 0;
  double starts = 0;
  double step = 0;
  for (const MachineKind& kind : plant.kinds) {
    const Time horizon = kind.horizon();
    Time reach = 0;
    for (const Operation& one : kind.operations) reach = std::max(reach, one.p);
    for (const Setup& setup : kind.setups)
      reach = std::max(reach, setup.time <= horizon ? setup.time : 0);
    step = std::max(step, 2.0 * static_cast<double>(reach) * kind.families / kMostCellsAtOnce);
    cells += static_cast<double>(horizon) * kind.families;
    starts += static_cast<double>(horizon) * static_cast<double>(kind.operations.size());
  }
  // More steps in a job gain little, unless they are few enough for a proof.
  constexpr double kLongestPitch = 400;
  if (starts > most_cells / 10) step = std::max(step, mean_pitch(plant) / kLongestPitch);
  return static_cast<Time>(std::max(step, cells / most_cells)) + 1;
}

double mean_rate(const Plant& plant) {
  double sum = 0;
  double count = 0;
  plant.for_each_operation([&](const Operation& one) {
    sum += static_cast<double>(std::max(one.alpha, one.beta));
    ++count;
  });
  return sum / std::max(count, 1.0);
}

class MultiplierSearch {
 public:
  MultiplierSearch(const Plant& plant, const MultiplierTask& task, const ForEach& for_each,
                   const Limits& limits)
      : plant_(plant),
        task_(task),
        n_(static_cast<double>(plant.size())),
        rate_(mean_rate(plant)),
        pitch_(mean_pitch(plant)),
        temperature_(task.heat *
                     std::max(static_cast<double>(task.typical + 1) / n_, rate_ * pitch_)),
        step_(static_cast<Time>(std::bit_floor(
            static_cast<std::uint64_t>(std::max(pitch_ / kFewestStepsInPitch, 1.0))))),
        dual_(plant, task.upper, task.uses_dominance, for_each, limits),
        start_(task.start) {}

  std::optional<QuasiNewton> run() {
    refine_grid(HUGE_VAL);
    dual_.open_ends(start_, temperature_);
    move_to(start_);
    if (points_left() < kFewestPointsInAll) return std::nullopt;
    for (std::vector<double> before; climb() && !is_cold();) {
      // The best multipliers are nearly linear in the temperature.
      std::vector<double> next = ascent_.point().multipliers;
      if (!before.empty()) {
        add_multiple(next, kCooling, next);
        add_multiple(next, -kCooling, before);
      }
      before = ascent_.point().multipliers;
      const double points = points_left();
      choose_ends();
      temperature_ *= kCooling;
      refine_grid(points);
      move_to(std::move(next));
    }
    return std::move(ascent_);
  }

 private:
  // Any multipliers are valid, so these only set the bound's quality and time. They were set by
  // trial on the plants of tools/tuning_instances.py.
  static constexpr double kCooling = 0.4;
  /// The last temperature, as a share of a job's mean cost.
  static constexpr double kLastHeat = 0.015;
  static constexpr double kFewestStepsInPitch = 3;
  /// The grid is refined below the first share of its noise. If it cannot be, the second ends the
  /// run.
  static constexpr double kNoiseToRefine = 0.2;
  static constexpr double kNoiseToEnd = 0.08;
  /// A temperature is left when a step gains less than this share of it for each job.
  static constexpr double kLeastGain = 0.006;
  static constexpr int kFewestPoints = 10;
  static constexpr int kMostPoints = 80;
  static constexpr int kFewestPointsInAll = 40;
  /// The ends are chosen anew when the mean multiplier has risen by so many temperatures.
  static constexpr double kMostRise = 10;

  void move_to(std::vector<double> multipliers) {
    start_ = multipliers;
    dual_.use_grid(step_);
    ascent_.move_to(dual_, std::move(multipliers), temperature_);
    reserve_ = Completions::work(plant_, start_, task_.upper);
  }

  void choose_ends() { dual_.choose_ends(ascent_.point(), temperature_); }

  [[nodiscard]] bool has_outrun_ends() const {
    double rises = 0;
    for (std::size_t j = 0; j < start_.size(); ++j)
      rises += std::max(ascent_.point().multipliers[j] - start_[j], 0.0);
    return rises > kMostRise * temperature_ * n_;
  }

  /// How many more it can afford like the last.
  [[nodiscard]] double points_left() const {
    return (task_.work_left(dual_.work()) - reserve_) / (dual_.last_work() + 1);
  }

  /// About what one step of the grid is worth, and so how far its rounding moves a multiplier.
  [[nodiscard]] double noise() const {
    const double price = std::accumulate(start_.begin(), start_.end(), 0.0) / n_ / pitch_;
    return step_ == 1 ? 0 : std::max(rate_, price) * static_cast<double>(step_);
  }

  void refine_grid(double points) {
    while (temperature_ < kNoiseToRefine * noise() && points / 2 > kFewestPoints) {
      step_ /= 2;
      points /= 2;
    }
  }

  [[nodiscard]] double coolings_left() const {
    const double cost =
        std::max({ascent_.point().value, static_cast<double>(task_.typical) / 10, 10.0});
    return std::max(std::log(kLastHeat * cost / n_ / temperature_) / std::log(kCooling), 0.0);
  }

  [[nodiscard]] bool is_cold() const {
    return coolings_left() == 0 ||
           (temperature_ < kNoiseToEnd * noise() && points_left() / 2 <= kFewestPoints);
  }

  /// Returns whether there is work left for a lower temperature. If not, it has used the rest here.
  bool climb() {
    const double enough = kLeastGain * n_ * temperature_;
    const double share = std::max<double>(points_left() / (1 + coolings_left() / 2), kFewestPoints);
    double recent_gain = 5 * enough;
    for (int points = 0; points < kMostPoints && points_left() > 0; ++points) {
      if ((recent_gain < enough || points >= share) && points_left() > kFewestPoints) break;
      recent_gain = 0.7 * recent_gain + 0.3 * ascent_.step(dual_);
      if (!has_outrun_ends()) continue;
      choose_ends();
      move_to(ascent_.point().multipliers);
    }
    return points_left() > kFewestPoints;
  }

  const Plant& plant_;
  const MultiplierTask& task_;
  double n_;
  double rate_;
  double pitch_;
  double temperature_;
  Time step_;
  SmoothedDual dual_;
  QuasiNewton ascent_;
  std::vector<double> start_;  ///< The multipliers since which the ends have stayed the same.
  double reserve_ = 0;         ///< Of work, for the Completions.
};

}  // namespace

RelaxedPlant::RelaxedPlant(const Plant& fine, Cost upper, double most_cells)
    : step(finest_step(fine, most_cells)),
      cost_step(1 + upper / kLargestPlantCost),
      plant(general::on_grid(fine, step, cost_step, Rounding::kDown)) {}

std::optional<QuasiNewton> find_multipliers(const Plant& plant, const MultiplierTask& task,
                                            const ForEach& for_each, const Limits& limits) {
  return MultiplierSearch(plant, task, for_each, limits).run();
}

}  // namespace mega::exact::general
