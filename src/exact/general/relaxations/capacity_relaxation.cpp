#include "exact/general/relaxations/capacity_relaxation.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

namespace mega::exact::general {
namespace {

/// A job ignores the ends that cost this many times its temperature more than its cheapest.
constexpr double kWidestSpread = 4;

/// The bits of the longest period that is no longer than this.
unsigned bits_within(Time length) {
  return std::bit_width(static_cast<std::uint64_t>(std::max<Time>(length, 1))) - 1;
}

/// Half a job is short enough.
unsigned finest_bits(const ReducedProblem& problem, unsigned effort) {
  const auto n = std::ssize(problem.jobs);
  constexpr Time kMostPeriods = 16'384;
  return bits_within(
      std::max(problem.work / n / (effort > 1 ? 4 : 2), problem.horizon() / kMostPeriods));
}

/// Adds `height` from `time` on to the mean of each period, kept as differences.
void add_from(std::vector<double>& differences, unsigned bits, Time time, double height) {
  const Time period = Time{1} << bits;
  const double later =
      height * static_cast<double>(time & (period - 1)) / static_cast<double>(period);
  differences[time >> bits] += height - later;
  differences[(time >> bits) + 1] += later;
}

/// Nearly exp(-x) for x in [0, 8], where it reaches 0. It is faster, and the same in every library.
double falloff(double x) {
  double power = std::max(1 - x / 8, 0.0);
  power *= power;
  power *= power;
  return power * power;
}

}  // namespace

CapacityRelaxation::CapacityRelaxation(const ReducedProblem& problem, unsigned effort)
    : problem_(&problem),
      effort_(effort),
      finest_bits_(finest_bits(problem, effort)),
      bits_(std::max(finest_bits_, bits_within(problem.horizon() / 8))),
      rates_((problem.horizon() >> bits_) + 1),
      best_prices_(bits_, rates_) {
  require_support("the capacity relaxation", kIdenticalMachines, problem.features);
  for (const Job& job : problem.jobs) {
    ends_.push_back(std::clamp(job.due, job.release + job.p, problem.latest_end(job.p)));
    alone_ += job.cost(ends_.back());
    least_costs_.push_back(static_cast<double>(job.cost(ends_.back())));
    // No price need be above all of one machine's rates together.
    temperature_ += static_cast<double>(std::max(job.alpha, job.beta)) / problem.machines / 10;
  }
  mean_ends_.assign(ends_.begin(), ends_.end());
  value_ = static_cast<double>(alone_) * (1 - 1e-12);
}

Cost CapacityRelaxation::bound() const {
  return std::max(static_cast<Cost>(std::ceil(value_)), alone_);
}

std::vector<double> CapacityRelaxation::multipliers() const {
  std::vector<double> costs = least_costs_;
  for (double& cost : costs) cost *= static_cast<double>(problem_->cost_unit);
  return costs;
}

std::vector<double> CapacityRelaxation::book(const TimePrices& prices, const Limits& limits) {
  const std::size_t n = problem_->size();
  std::vector<double> load(rates_.size() + 1);
  std::vector<double> least_costs(n);
  std::vector<TimePrices::Choice> choices;
  for (std::size_t j = 0; j < n; ++j) {
    if (j % 256 == 255) limits.check();
    const Job& job = problem_->jobs[j];
    const double scale = temperature_ * static_cast<double>(job.p) + 1e-9;
    const TimePrices::Choice best =
        prices.cheapest(job, problem_->latest_end(job.p), ends_[j], kWidestSpread * scale, choices);
    least_costs[j] = best.cost;
    ends_[j] = best.end;
    if (choices.empty()) choices.push_back(best);

    double total = 1e-300;
    for (TimePrices::Choice& choice : choices)
      total += choice.cost = falloff((choice.cost - best.cost) / scale);
    mean_ends_[j] = 0;
    for (const auto& [weight, end] : choices) {
      add_from(load, bits_, end - job.p, weight / total);
      add_from(load, bits_, end, -weight / total);
      mean_ends_[j] += weight / total * static_cast<double>(end);
    }
    work_ += 100 + 12 * std::ssize(choices);
  }
  std::partial_sum(load.begin(), load.end(), load.begin());

  // Each of the n + m terms is off by a few roundings of a number no larger than total + sum. A
  // skipped block may hide one more for each period that a job spans.
  const double machines = problem_->machines;
  const double sum = std::accumulate(least_costs.begin(), least_costs.end(), 0.0);
  const double total = prices.until(problem_->horizon());
  const double roundings =
      16 * (static_cast<double>(n) + machines) + machines * static_cast<double>(rates_.size());
  const double value =
      sum - machines * total - roundings * std::numeric_limits<double>::epsilon() * (total + sum);
  if (value > value_) {
    value_ = value;
    best_prices_ = prices;
    least_costs_ = std::move(least_costs);
  }
  return load;
}

void CapacityRelaxation::halve_periods() {
  const std::vector<double> coarse =
      std::exchange(rates_, std::vector<double>((problem_->horizon() >> --bits_) + 1));
  for (std::size_t k = 0; k < rates_.size(); ++k) {
    const std::size_t neighbour =
        k % 2 == 0 ? std::max<std::size_t>(k / 2, 1) - 1 : std::min(k / 2 + 1, coarse.size() - 1);
    rates_[k] = 0.75 * coarse[k / 2] + 0.25 * coarse[neighbour];
  }
}

/// A slight overload over a long time needs a large change of price, which single periods would
/// take long to build. So stretches of 2^bits periods get a step of their own, which resilient
/// propagation (Riedmiller and Braun 1993) sizes: it grows while the stretch stays overloaded, or
/// underloaded, and halves when that flips.
void CapacityRelaxation::shift_stretches(std::span<const double> excess, unsigned bits,
                                         std::span<double> changes) {
  const std::size_t width = std::size_t{1} << bits;
  const auto later_share = [&](std::size_t k) {
    return static_cast<double>(k % width) / static_cast<double>(width);
  };
  // A change is linear between two knots.
  std::vector<double> at_knot((excess.size() >> bits) + 2);
  for (std::size_t k = 0; k < excess.size(); ++k) {
    at_knot[k >> bits] += excess[k] * (1 - later_share(k));
    at_knot[(k >> bits) + 1] += excess[k] * later_share(k);
  }
  std::vector<Knot>& knots = knots_[bits_ + bits];
  knots.resize(at_knot.size(), {temperature_ / 4, 0});
  for (std::size_t i = 0; i < knots.size(); ++i) {
    auto& [step, sign] = knots[i];
    const int now = static_cast<int>(at_knot[i] > 1e-9) - static_cast<int>(at_knot[i] < -1e-9);
    if (now * sign != 0) step *= now == sign ? 1.3 : 0.5;
    step = std::clamp(step, temperature_ / 20, temperature_ * 30);
    sign = now == -sign ? 0 : now;
    at_knot[i] = sign * step;
  }
  for (std::size_t k = 0; k < excess.size(); ++k)
    changes[k] += std::lerp(at_knot[k >> bits], at_knot[(k >> bits) + 1], later_share(k));
}

void CapacityRelaxation::step(const Limits& limits) {
  const std::vector<double> load = book({bits_, rates_}, limits);
  const Time period = Time{1} << bits_;
  std::vector<double> excess(rates_.size());
  std::vector<double> changes(rates_.size());
  for (std::size_t k = 0; k < rates_.size(); ++k) {
    const Time open = std::min(period, problem_->horizon() - static_cast<Time>(k) * period);
    const double capacity =
        problem_->machines * static_cast<double>(open) / static_cast<double>(period);
    if (open == 0 || (rates_[k] == 0 && load[k] <= capacity)) continue;
    excess[k] = load[k] - capacity;
    // Nearly the logarithm of load / capacity.
    changes[k] = temperature_ * 2 * excess[k] / (std::max(load[k], 0.0) + capacity);
  }
  for (unsigned bits = 1; rates_.size() >> bits > 0; bits += 2)
    shift_stretches(excess, bits, changes);
  for (std::size_t k = 0; k < rates_.size(); ++k) {
    if (rates_[k] > 0 || excess[k] > 0) rates_[k] = std::max(rates_[k] + changes[k], 0.0);
  }
  work_ += 60 * std::ssize(rates_);
}

bool CapacityRelaxation::cool(const Limits& limits) {
  const std::int64_t before = work_;
  for (unsigned k = 0; k < 4 * effort_; ++k) step(limits);
  temperature_ *= 0.6;
  // Many jobs can afford short periods only once they spread over few.
  const std::int64_t affordable = 3'000'000 * std::int64_t{effort_} + 400 * std::ssize(ends_);
  if (bits_ > finest_bits_ && (work_ - before) / (4 * effort_) < affordable) halve_periods();
  // Spreading costs the jobs about the temperature for each unit of work.
  const double tolerance = 0.14 / std::sqrt(problem_->size()) / (effort_ * effort_);
  return temperature_ * static_cast<double>(problem_->work) > tolerance * value_ + 0.5;
}

}  // namespace mega::exact::general
