#include "exact/common_due_date/dynamic_program.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "exact/common_due_date/state_table.hpp"

namespace mega::exact::common {
namespace {

/// The work of making a state, plus 1 for each count in it.
constexpr std::size_t kStepWork = 8;
constexpr std::size_t kMostRecordedChoices = 30'000'000;  ///< 8 bytes each.
/// Limits a layer's states times the work of each.
constexpr std::size_t kMostLayerWords = 8'000'000;

/// The excess's quadratic term separates along a ratio order:
///
///   ½·ΣΣ δᵢδⱼ·min(aᵢ, aⱼ) = Σₖ ½·(aₖ − aₖ₊₁)·(δ₁ + … + δₖ)².
///
/// δ₁ + … + δₖ is a schedule's load up to place k, minus the relaxation's. So place k's term is
/// known as soon as the first k items of that order are decided. This is one such term.
struct Square {
  double weight;
  /// The relaxation's load up to here is whole + fraction. The whole part is subtracted in
  /// integers, which avoids cancellation.
  Time whole;
  double fraction;

  [[nodiscard]] double at(Time load) const {
    const double deviation = static_cast<double>(load - whole) - fraction;
    return weight * deviation * deviation;
  }
};

template <class Fraction>
std::vector<Square> squares_along(const Relaxation& relaxation,
                                  const std::vector<std::uint32_t>& order, Rate Piece::* rate,
                                  int bits, Fraction fraction) {
  std::vector<Square> squares;
  Int128 load = 0;
  for (std::size_t place = 0; place < order.size(); ++place) {
    const Piece& piece = relaxation.pieces[order[place]];
    const Piece* next = place + 1 < order.size() ? &relaxation.pieces[order[place + 1]] : nullptr;
    load += Int128{piece.length} * fraction(order[place]);
    const Int128 whole = load >> bits;
    squares.push_back({ratio_step(piece, next, rate) / 2, static_cast<Time>(whole),
                       std::ldexp(static_cast<double>(load - (whole << bits)), -bits)});
  }
  return squares;
}

class DynamicProgram {
 public:
  DynamicProgram(const Subproblem& subproblem, const Relaxation& relaxation,
                 const Certificate& certificate)
      : subproblem_(subproblem),
        items_(subproblem.items),
        relaxation_(relaxation),
        certificate_(certificate),
        place_(items_.size()),
        early_squares_(squares_along(relaxation, relaxation.by_alpha, &Piece::alpha,
                                     certificate.bits,
                                     [&](std::size_t i) { return certificate.fractions[i]; })),
        tardy_squares_(squares_along(
            relaxation, relaxation.by_beta, &Piece::beta, certificate.bits, [&](std::size_t i) {
              return (Time{1} << certificate.bits) - certificate.fractions[i];
            })) {
    for (std::uint32_t place = 0; place < items_.size(); ++place) {
      place_[subproblem.by_beta[place]] = place;
      time_to_come_ += relaxation.pieces[place].length;
    }
  }

  DynamicProgramResult run(Cost incumbent, std::int64_t budget, const Stopper& stopper) {
    const std::size_t width = static_cast<std::size_t>(budget) / work_of_unit_width();
    if (width < 4) return {std::nullopt, 0, 0};
    double limit = certificate_.excess_limit(incumbent);
    double least_dropped = std::numeric_limits<double>::infinity();
    std::size_t recorded = 0;
    layer_.reset(0, 1, limit);
    layer_.offer({0, subproblem_.constant, 0, 0, 0}, {});

    for (std::size_t index = 0; index < items_.size() && !layer_.states().empty(); ++index) {
      const Step step = prepare(index);
      const std::size_t counts = frontier_.size() - step.leaving;
      next_.reset(
          counts,
          std::min({width, kMostLayerWords / (counts + kStepWork),
                    4 + (kMostRecordedChoices - std::min(recorded, kMostRecordedChoices)) / 32}),
          limit);
      for (std::uint32_t state = 0; state < layer_.states().size(); ++state) {
        if (work_ >= next_check_ && out_of_budget(budget, stopper)) return {std::nullopt, 0, work_};
        extend(step, state);
      }
      next_.trim();
      least_dropped = std::min(least_dropped, next_.least_dropped());
      std::swap(layer_, next_);
      frontier_.erase(frontier_.begin(), frontier_.end() - static_cast<std::ptrdiff_t>(counts));
      recorded += record_choices();
    }
    return {cheapest(incumbent), certificate_.least_cost_with(least_dropped), work_};
  }

 private:
  /// What is the same for all states when one item is added.
  struct Step {
    std::size_t index;
    std::size_t position;  ///< Where it is inserted into `frontier_`.
    std::size_t leaving;   ///< How many items then leave the front of `frontier_`.
    Time earlier_time;     ///< Of all items before it.
    double reduced;        ///< The reduced cost of each job on the side that is not favoured.
    bool favours_tardy;
  };

  struct Choice {
    std::uint32_t parent;
    std::uint32_t early;
  };

  /// The work of the whole program with one state in each layer.
  [[nodiscard]] std::size_t work_of_unit_width() const {
    std::size_t work = 0;
    std::size_t tardy_prefix = 0;
    for (std::size_t index = 0; index < items_.size(); ++index) {
      work += kStepWork + index - tardy_prefix;
      while (tardy_prefix < items_.size() && subproblem_.by_beta[tardy_prefix] <= index)
        ++tardy_prefix;
    }
    return work;
  }

  bool out_of_budget(std::int64_t budget, const Stopper& stopper) {
    constexpr std::int64_t kMostFanOut = 16;
    next_check_ = work_ + (1 << 20);
    return work_ / kMostFanOut > budget || stopper.cut_short();
  }

  Step prepare(std::size_t index) {
    const auto position = std::find_if(frontier_.begin(), frontier_.end(),
                                       [&](std::size_t i) { return place_[i] > place_[index]; });
    Step step{index,
              static_cast<std::size_t>(position - frontier_.begin()),
              0,
              time_so_far_,
              std::abs(certificate_.to_cost(certificate_.reduced[index])) /
                  static_cast<double>(items_[index].count),
              certificate_.reduced[index] > 0};
    frontier_.insert(position, index);
    for (; step.leaving < frontier_.size() && place_[frontier_[step.leaving]] == tardy_prefix_;
         ++tardy_prefix_) {
      ++step.leaving;
    }
    time_so_far_ += relaxation_.pieces[index].length;
    time_to_come_ -= relaxation_.pieces[index].length;
    tardy_.resize(frontier_.size());
    return step;
  }

  /// The early counts worth trying: those that fit the capacity, and whose square term alone does
  /// not pass the limit on the excess. That second test errs on the wide side.
  [[nodiscard]] CountRange candidate_counts(const Step& step, const State& state) const {
    const Item& item = items_[step.index];
    const Time capacity = subproblem_.capacity - state.load;
    CountRange range{0, item.count * item.p <= capacity ? item.count : capacity / item.p};
    if (subproblem_.fills_capacity && capacity > time_to_come_) {
      range.least = (capacity - time_to_come_ - 1) / item.p + 1;
    }
    if (item.count <= 4) return range;

    const double spare = 1.01 * (1.000001 * next_.excess_limit() - state.excess);
    const Square& square = early_squares_[step.index];
    if (square.weight == 0 || spare < 0) return range;
    const double reach = std::sqrt(spare / square.weight) + 2;
    if (reach >= static_cast<double>(subproblem_.capacity)) return range;
    const Time centre = square.whole - state.load;
    return {std::max(range.least, (centre - static_cast<Time>(reach)) / item.p),
            std::min(range.most, (centre + static_cast<Time>(reach)) / item.p)};
  }

  /// Offers the next layer each way to add the item to one state.
  void extend(const Step& step, std::uint32_t parent) {
    const State& state = layer_.states()[parent];
    const Item& item = items_[step.index];
    const auto counts = layer_.counts(parent);
    // All tardy time so far; the loop takes off the frontier's, which leaves the prefix's.
    Time prefix_time = step.earlier_time - state.load;
    Time time_behind = 0;
    Rate rate_behind = 0;
    for (std::size_t i = 0; i < counts.size(); ++i) {
      const std::size_t at = i < step.position ? i : i + 1;
      const Item& other = items_[frontier_[at]];
      tardy_[at] = counts[i];
      prefix_time -= counts[i] * other.p;
      if (i < step.position) continue;
      time_behind += counts[i] * other.p;
      rate_behind += counts[i] * other.beta;
    }
    const Cost each_early = item.early_cost + item.alpha * state.load;
    const Cost each_tardy = item.tardy_cost + item.p * rate_behind +
                            item.beta * (step.earlier_time - state.load - time_behind);

    const CountRange range = candidate_counts(step, state);
    for (Count early = range.least; early <= range.most; ++early) {
      const Count tardy = item.count - early;
      const Time load = state.load + early * item.p;
      tardy_[step.position] = static_cast<std::uint32_t>(tardy);
      const double excess = state.excess + added_excess(step, early, load, prefix_time);
      ++work_;
      if (excess > next_.excess_limit()) continue;
      work_ += static_cast<std::int64_t>(frontier_.size() + kStepWork);
      const Cost among_them =
          item.p * (item.alpha * (early * (early - 1) / 2) + item.beta * (tardy * (tardy + 1) / 2));
      next_.offer({load, state.cost + early * each_early + tardy * each_tardy + among_them, excess,
                   parent, static_cast<std::uint32_t>(early)},
                  std::span(tardy_).subspan(step.leaving));
    }
  }

  [[nodiscard]] double added_excess(const Step& step, Count early, Time load,
                                    Time tardy_time) const {
    const Item& item = items_[step.index];
    const Count against_reduced_cost = step.favours_tardy ? early : item.count - early;
    double excess = step.reduced * static_cast<double>(against_reduced_cost) +
                    early_squares_[step.index].at(load);
    for (std::size_t i = 0; i < step.leaving; ++i) {
      tardy_time += tardy_[i] * items_[frontier_[i]].p;
      excess += tardy_squares_[place_[frontier_[i]]].at(tardy_time);
    }
    // The relaxation underestimates a straddler by a known amount, once its position is chosen.
    if (item.type == Subproblem::kStraddling) {
      const Piece& piece = relaxation_.pieces[step.index];
      excess += (static_cast<double>(piece.alpha) + static_cast<double>(piece.beta)) *
                static_cast<double>(early * (item.count - early)) /
                static_cast<double>(2 * item.count);
    }
    return excess;
  }

  std::size_t record_choices() {
    std::vector<Choice>& choices = history_.emplace_back();
    choices.reserve(layer_.states().size());
    for (const State& state : layer_.states()) choices.push_back({state.parent, state.early});
    return choices.size();
  }

  [[nodiscard]] std::optional<std::vector<Count>> cheapest(Cost incumbent) const {
    const std::vector<State>& states = layer_.states();
    const auto best = std::min_element(states.begin(), states.end(),
                                       [](auto& a, auto& b) { return a.cost < b.cost; });
    if (best == states.end() || best->cost >= incumbent) return std::nullopt;
    std::vector<Count> early(items_.size());
    auto state = static_cast<std::size_t>(best - states.begin());
    for (std::size_t index = items_.size(); index-- > 0;) {
      early[index] = history_[index][state].early;
      state = history_[index][state].parent;
    }
    return early;
  }

  const Subproblem& subproblem_;
  const std::vector<Item>& items_;
  const Relaxation& relaxation_;
  const Certificate& certificate_;
  std::vector<std::uint32_t> place_;  ///< Of each item in the tardy order.
  std::vector<Square> early_squares_;
  std::vector<Square> tardy_squares_;

  /// Items are added in the early order. On the tardy side, one added later may still be placed
  /// nearer the due date than one added before, and delay it. The frontier lists the added items to
  /// which that can still happen, in tardy order; a state holds their tardy counts.
  std::vector<std::size_t> frontier_;
  std::uint32_t tardy_prefix_ = 0;  ///< The first places of the tardy order, all of them added.
  Time time_so_far_ = 0;
  Time time_to_come_ = 0;
  std::vector<std::uint32_t> tardy_;  ///< The counts of the state being made.
  StateTable layer_;
  StateTable next_;
  std::vector<std::vector<Choice>> history_;
  std::int64_t work_ = 0;
  std::int64_t next_check_ = 0;
};

}  // namespace

DynamicProgramResult run_dynamic_program(const Subproblem& subproblem, const Relaxation& relaxation,
                                         const Certificate& certificate, Cost incumbent,
                                         std::int64_t work, const Stopper& stopper) {
  return DynamicProgram(subproblem, relaxation, certificate).run(incumbent, work, stopper);
}

}  // namespace mega::exact::common
