#include "search/memetic/temperatures.hpp"

#include <algorithm>

#include "search/annealing/tuning.hpp"
#include "search/memetic/cooling.hpp"

namespace mega::search {

Temperatures::Temperatures(const GeneralProblem& problem, const Scales& scales, Cost best) {
  const Heat of_job = heat_of(scales.job);
  const Heat of_best =
      problem.scoring().miss_in(best) > 0 ? of_job : heat_of(best) - heat_of(problem.size());
  const Heat mean = (of_job + of_best) / 2 - tuning::kBelowMean * kQuarter;
  melting_ = of_job + kOctave;
  first_ = std::clamp(mean, of_job - tuning::kMostBelow * kQuarter,
                      of_job + tuning::kMostAbove * kQuarter);
  last_ = std::min(first_, of_job - 2 * kOctave) - tuning::kQuench * kQuarter;
}

Heat Temperatures::at(std::uint32_t progress) const {
  const auto between = [&](std::uint32_t from, Heat hotter, std::uint32_t to, Heat colder) {
    return hotter -
           (hotter - colder) * static_cast<Heat>(progress - from) / static_cast<Heat>(to - from);
  };
  const std::uint32_t turn = Stage::kEnd * tuning::kFallPercent / 100;
  const Heat fallen = first_ - tuning::kFall * kQuarter;
  if (progress < turn) return between(0, first_, turn, fallen);
  return between(turn, fallen, Stage::kEnd, last_);
}

}  // namespace mega::search
