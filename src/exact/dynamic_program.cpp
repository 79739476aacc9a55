#include "exact/dynamic_program.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "exact/state_table.hpp"

namespace mega::exact {
namespace {

constexpr std::size_t kStepWork = 8;  ///< Of a state, beside one for each of its counts.
constexpr std::size_t kMostRemembered = 30'000'000;  ///< 8 bytes each.
constexpr std::size_t kMostLayerWords = 8'000'000;   ///< Width times the work of a state.

/// ΣΣ δᵢδⱼ·min(aᵢ, aⱼ) is the sum, over the places of the order, of the step down in a times the
/// square of Σδ up to there. This is one place's term, halved.
struct Square {
  double weight;
  Time whole;  ///< The relaxation's load up to here, split so that a difference cannot cancel.
  double fraction;

  [[nodiscard]] double at(Time load) const {
    const double deviation = static_cast<double>(load - whole) - fraction;
    return weight * deviation * deviation;
  }
};

template <class Share>
std::vector<Square> squares_along(const Relaxation& relaxation,
                                  const std::vector<std::uint32_t>& order, Rate Piece::* rate,
                                  int bits, Share share) {
  std::vector<Square> squares;
  Wide load = 0;
  for (std::size_t place = 0; place < order.size(); ++place) {
    const Piece& piece = relaxation.pieces[order[place]];
    const Piece* next = place + 1 < order.size() ? &relaxation.pieces[order[place + 1]] : nullptr;
    load += Wide{piece.length} * share(order[place]);
    const Wide whole = load >> bits;
    squares.push_back({ratio_step(piece, next, rate) / 2, static_cast<Time>(whole),
                       std::ldexp(static_cast<double>(load - (whole << bits)), -bits)});
  }
  return squares;
}

class Programme {
 public:
  Programme(const Subproblem& subproblem, const Relaxation& relaxation,
            const Certificate& certificate)
      : subproblem_(subproblem),
        items_(subproblem.items),
        relaxation_(relaxation),
        certificate_(certificate),
        place_(items_.size()),
        early_squares_(squares_along(relaxation, relaxation.by_alpha, &Piece::alpha,
                                     certificate.bits,
                                     [&](std::size_t i) { return certificate.shares[i]; })),
        tardy_squares_(squares_along(
            relaxation, relaxation.by_beta, &Piece::beta, certificate.bits,
            [&](std::size_t i) { return (Time{1} << certificate.bits) - certificate.shares[i]; })) {
    for (std::uint32_t place = 0; place < items_.size(); ++place) {
      place_[subproblem.by_beta[place]] = place;
      time_to_come_ += relaxation.pieces[place].length;
    }
  }

  ProgrammeResult run(Cost incumbent, std::int64_t budget, const Stopper& stopper) {
    const std::size_t width = static_cast<std::size_t>(budget) / work_of_unit_width();
    if (width < 4) return {std::nullopt, 0, 0};
    double limit = certificate_.term_limit(incumbent);
    double least_dropped = std::numeric_limits<double>::infinity();
    std::size_t remembered = 0;
    layer_.reset(0, 1, limit);
    layer_.offer({0, subproblem_.constant, 0, 0, 0}, {});

    for (std::size_t index = 0; index < items_.size() && !layer_.states().empty(); ++index) {
      const Step step = prepare(index);
      const std::size_t counts = waiting_.size() - step.settling;
      next_.reset(counts,
                  std::min({width, kMostLayerWords / (counts + kStepWork),
                            4 + (kMostRemembered - std::min(remembered, kMostRemembered)) / 32}),
                  limit);
      for (std::uint32_t state = 0; state < layer_.states().size(); ++state) {
        if (work_ >= next_look_ && gives_up(budget, stopper)) return {std::nullopt, 0, work_};
        extend(step, state);
      }
      next_.trim();
      least_dropped = std::min(least_dropped, next_.least_dropped());
      std::swap(layer_, next_);
      waiting_.erase(waiting_.begin(), waiting_.end() - static_cast<std::ptrdiff_t>(counts));
      remembered += remember();
    }
    return {cheapest(incumbent), certificate_.least_cost_with(least_dropped), work_};
  }

 private:
  /// What all states share when one item is added.
  struct Step {
    std::size_t index;
    std::size_t seat;      ///< Its position among `waiting_`.
    std::size_t settling;  ///< How many of those then have nothing to come inside them.
    Time earlier_time;     ///< Of all items before it.
    double reduced;        ///< For each job on the side that the certificate does not favour.
    bool favours_tardy;
  };

  struct Choice {
    std::uint32_t parent;
    std::uint32_t early;
  };

  [[nodiscard]] std::size_t work_of_unit_width() const {
    std::size_t work = 0;
    std::size_t settled = 0;
    for (std::size_t index = 0; index < items_.size(); ++index) {
      work += kStepWork + index - settled;
      while (settled < items_.size() && subproblem_.by_beta[settled] <= index) ++settled;
    }
    return work;
  }

  bool gives_up(std::int64_t budget, const Stopper& stopper) {
    constexpr std::int64_t kMostFanOut = 16;
    next_look_ = work_ + (1 << 20);
    return work_ / kMostFanOut > budget || stopper.cut_short();
  }

  Step prepare(std::size_t index) {
    const auto seat = std::find_if(waiting_.begin(), waiting_.end(),
                                   [&](std::size_t i) { return place_[i] > place_[index]; });
    Step step{index,
              static_cast<std::size_t>(seat - waiting_.begin()),
              0,
              time_so_far_,
              std::abs(certificate_.to_cost(certificate_.reduced[index])) /
                  static_cast<double>(items_[index].count),
              certificate_.reduced[index] > 0};
    waiting_.insert(seat, index);
    for (; step.settling < waiting_.size() && place_[waiting_[step.settling]] == settled_;
         ++settled_) {
      ++step.settling;
    }
    time_so_far_ += relaxation_.pieces[index].length;
    time_to_come_ -= relaxation_.pieces[index].length;
    tardy_.resize(waiting_.size());
    return step;
  }

  /// The counts that fit the room and, by a generous estimate, the limit on the terms.
  [[nodiscard]] CountRange plausible_counts(const Step& step, const State& state) const {
    const Item& item = items_[step.index];
    const Time room = subproblem_.room - state.load;
    CountRange range{0, item.count * item.p <= room ? item.count : room / item.p};
    if (subproblem_.fills_room && room > time_to_come_) {
      range.least = (room - time_to_come_ - 1) / item.p + 1;
    }
    if (item.count <= 4) return range;

    const double spare = 1.01 * (1.000001 * next_.term_limit() - state.terms);
    const Square& square = early_squares_[step.index];
    if (square.weight == 0 || spare < 0) return range;
    const double reach = std::sqrt(spare / square.weight) + 2;
    if (reach >= static_cast<double>(subproblem_.room)) return range;
    const Time centre = square.whole - state.load;
    return {std::max(range.least, (centre - static_cast<Time>(reach)) / item.p),
            std::min(range.most, (centre + static_cast<Time>(reach)) / item.p)};
  }

  void extend(const Step& step, std::uint32_t parent) {
    const State& state = layer_.states()[parent];
    const Item& item = items_[step.index];
    const auto counts = layer_.counts(parent);
    Time settled_time = step.earlier_time - state.load;  // Tardy, once the waiting are taken off.
    Time time_behind = 0;
    Rate rate_behind = 0;
    for (std::size_t i = 0; i < counts.size(); ++i) {
      const std::size_t at = i < step.seat ? i : i + 1;
      const Item& other = items_[waiting_[at]];
      tardy_[at] = counts[i];
      settled_time -= counts[i] * other.p;
      if (i < step.seat) continue;
      time_behind += counts[i] * other.p;
      rate_behind += counts[i] * other.beta;
    }
    const Cost each_early = item.early_cost + item.alpha * state.load;
    const Cost each_tardy = item.tardy_cost + item.p * rate_behind +
                            item.beta * (step.earlier_time - state.load - time_behind);

    const CountRange range = plausible_counts(step, state);
    for (Count early = range.least; early <= range.most; ++early) {
      const Count tardy = item.count - early;
      const Time load = state.load + early * item.p;
      tardy_[step.seat] = static_cast<std::uint32_t>(tardy);
      const double terms = state.terms + new_terms(step, early, load, settled_time);
      ++work_;
      if (terms > next_.term_limit()) continue;
      work_ += static_cast<std::int64_t>(waiting_.size() + kStepWork);
      const Cost among_them =
          item.p * (item.alpha * (early * (early - 1) / 2) + item.beta * (tardy * (tardy + 1) / 2));
      next_.offer({load, state.cost + early * each_early + tardy * each_tardy + among_them, terms,
                   parent, static_cast<std::uint32_t>(early)},
                  std::span(tardy_).subspan(step.settling));
    }
  }

  [[nodiscard]] double new_terms(const Step& step, Count early, Time load, Time tardy_time) const {
    const Item& item = items_[step.index];
    const Count astray = step.favours_tardy ? early : item.count - early;
    double terms = step.reduced * static_cast<double>(astray) + early_squares_[step.index].at(load);
    for (std::size_t i = 0; i < step.settling; ++i) {
      tardy_time += tardy_[i] * items_[waiting_[i]].p;
      terms += tardy_squares_[place_[waiting_[i]]].at(tardy_time);
    }
    if (item.type == Subproblem::kStraddling) {  // What f sags below the cost at this position.
      const Piece& piece = relaxation_.pieces[step.index];
      terms += (static_cast<double>(piece.alpha) + static_cast<double>(piece.beta)) *
               static_cast<double>(early * (item.count - early)) /
               static_cast<double>(2 * item.count);
    }
    return terms;
  }

  std::size_t remember() {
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

  std::vector<std::size_t> waiting_;  ///< Items whose counts are in the states, in tardy order.
  std::uint32_t settled_ = 0;         ///< Places of the tardy order that are done with.
  Time time_so_far_ = 0;
  Time time_to_come_ = 0;
  std::vector<std::uint32_t> tardy_;  ///< The counts of the state being made.
  StateTable layer_;
  StateTable next_;
  std::vector<std::vector<Choice>> history_;
  std::int64_t work_ = 0;
  std::int64_t next_look_ = 0;
};

}  // namespace

ProgrammeResult run_programme(const Subproblem& subproblem, const Relaxation& relaxation,
                              const Certificate& certificate, Cost incumbent, std::int64_t work,
                              const Stopper& stopper) {
  return Programme(subproblem, relaxation, certificate).run(incumbent, work, stopper);
}

}  // namespace mega::exact
