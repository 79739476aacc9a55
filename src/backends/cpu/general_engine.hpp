#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "backends/cpu/lane_evaluator.hpp"
#include "backends/cpu/parentage.hpp"
#include "backends/cpu/scalar_passes.hpp"
#include "ga/fingerprint.hpp"
#include "ga/general_operators.hpp"

namespace mega::cpu {

/// One thread's scratch memory for a GeneralProblem. It collects rows, or children, until it has a
/// group for the lanes of a vector.
template <class Steps>
class GeneralEngine {
  using Number = typename Steps::Number;

 public:
  static constexpr bool kMayHaveLanes =
      std::is_same_v<Steps, timing::IdenticalMachines<std::int32_t>>;

  /// `lanes` may be null.
  GeneralEngine(const typename Steps::Tables& tables, unsigned length, bool sorts,
                std::unique_ptr<LaneEvaluator> lanes)
      : steps_(tables.view(timing::kInPlace)),
        n_(static_cast<unsigned>(tables.jobs.size())),
        length_(length),
        sorts_(sorts),
        lanes_(std::move(lanes)),
        rows_(kGroup * length),
        marks_(ga::most_marks(n_, length - n_ + 1)),
        ends_(kGroup * length),
        points_(timing::most_breakpoints(n_)) {}

  /// An evaluation takes so long that a cache miss hardly shows.
  void prefetch(const Gene* /*first*/, const Gene* /*second*/) {}

  /// During a call of `done`, the evaluated row. Otherwise room for the next one.
  [[nodiscard]] Gene* result() { return &rows_[current_ * length_]; }
  [[nodiscard]] std::uint32_t fingerprint() { return ga::fingerprint<Gene>({result(), length_}); }

  void leave_barred_machines() { operators(current_).leave_barred_machines(); }

  const Gene* narrow(const std::int64_t* row) {
    std::transform(row, row + length_, result(), narrowed);
    return result();
  }

  template <class Done>
  bool add(std::size_t number, const Gene* row, bool trusted, const Done& done) {
    if (row != result()) std::copy_n(row, length_, result());
    if (!trusted && !operators(current_).is_permutation()) return false;
    numbers_[current_] = number;
    if (++current_ == kGroup) finish(done);
    return true;
  }

  template <class Done>
  void add(const Parentage& child, const Done& done) {
    children_.push_back(child);
    add(child.child, child.keep, true, done);
  }

  template <class Done>
  void finish(const Done& done) {
    const std::size_t count = current_;
    if (!children_.empty()) cross_and_mutate();
    std::array<ga::Score, kGroup> scores;
    if (uses_lanes(count)) {
      lanes_->evaluate({rows_.data(), count * length_}, sorts_, scores.data());
    } else {
      for (std::size_t i = 0; i < count; ++i) scores[i] = operators(i).evaluation(sorts_);
    }
    for (current_ = 0; current_ < count; ++current_) done(numbers_[current_], scores[current_], 1);
    current_ = 0;
  }

 private:
  static constexpr std::size_t kGroup = 8;

  /// One or two rows are quicker on their own.
  [[nodiscard]] bool uses_lanes(std::size_t count) const { return lanes_ && count > 2; }

  [[nodiscard]] ga::Operators<Steps> operators(std::size_t i) {
    return {{steps_, n_, length_, &rows_[i * length_], &ends_[i * length_], points_.data()},
            marks_.data()};
  }

  /// Each row starts as the parent that its child keeps part of.
  void cross_and_mutate() {
    bool timed = false;
    if constexpr (kMayHaveLanes) {
      timed = length_ > n_ && uses_lanes(children_.size());
      if (timed) lanes_->time({rows_.data(), children_.size() * length_}, ends_.data());
    }
    for (std::size_t i = 0; i < children_.size(); ++i) {
      const Parentage& from = children_[i];
      if (from.crossover.happens)
        operators(i).crossover(from.keep, from.donor, from.crossover, timed);
      if (from.mutation.happens) operators(i).mutate(from.mutation);
    }
    children_.clear();
  }

  Steps steps_;
  unsigned n_;
  unsigned length_;
  bool sorts_;
  std::unique_ptr<LaneEvaluator> lanes_;
  std::size_t current_ = 0;
  std::array<std::size_t, kGroup> numbers_{};
  std::vector<Parentage> children_;
  std::vector<Gene> rows_;
  std::vector<Gene> marks_;
  std::vector<Number> ends_;
  std::vector<timing::Breakpoint<Number>> points_;
};

}  // namespace mega::cpu
