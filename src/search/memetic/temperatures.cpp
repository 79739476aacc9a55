#include "search/memetic/temperatures.hpp"

#include <algorithm>

#include "search/annealing/tuning.hpp"
#include "search/memetic/cooling.hpp"

namespace mega::search {

Temperatures::Temperatures(const GeneralProblem& problem, const Scales& scales, Cost best) {
  const Heat of_job = heat_of(scales.job);
  const Heat of_best =
      problem.scoring().miss_in(best) > 0 ? of_job : heat_of(best) - heat_of(problem.size());
  const tuning::Fall fall =
      problem.features().has(Feature::kSetups) ? tuning::kFallWithSetups : tuning::kFall;
  melting_ = of_job + kOctave;
  first_ = std::clamp((of_job + of_best) / 2 - fall.below_mean * kQuarter,
                      of_job + fall.lowest * kQuarter, of_job + fall.highest * kQuarter);
  turn_ = Stage::kEnd * fall.percent / 100;
  at_turn_ = first_ - fall.depth * kQuarter;
  last_ = std::min(first_, of_job - 2 * kOctave) - tuning::kQuench * kQuarter;
}

Heat Temperatures::at(std::uint32_t progress) const {
  const auto between = [&](std::uint32_t from, Heat hotter, std::uint32_t to, Heat colder) {
    return hotter -
           (hotter - colder) * static_cast<Heat>(progress - from) / static_cast<Heat>(to - from);
  };
  return progress < turn_ ? between(0, first_, turn_, at_turn_)
                          : between(turn_, at_turn_, Stage::kEnd, last_);
}

}  // namespace mega::search
