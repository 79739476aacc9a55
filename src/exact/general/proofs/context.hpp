#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>

#include "exact/general/relaxations/ascent.hpp"
#include "model/bound_check.hpp"
#include "model/sequences.hpp"
#include "system/limits.hpp"
#include "system/workers.hpp"

namespace mega::exact::general {

/// Unwinds the search once its bounds meet.
struct Proven {};

/// What the methods share while they work on one problem: a schedule above the optimum, a bound
/// below it, and a local search. Nothing in it depends on a clock or on the number of threads. Work
/// is in rough nanoseconds.
class Context {
 public:
  Context(Workers& threads, const Limits& stops, std::function<void(Cost)> on_bound)
      : workers(threads), limits(stops), on_bound_(std::move(on_bound)) {}
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  virtual ~Context() = default;

  /// The best schedule's cost.
  [[nodiscard]] virtual Cost upper() const = 0;
  [[nodiscard]] Cost lower() const { return lower_; }

  /// Throws Proven if the bounds meet, and Stopped if the limits say so. All that follow and are
  /// not const end with this.
  void throw_if_done() const {
    require_sound(lower_, upper());
    if (lower_ == upper()) throw Proven{};
    limits.check();
  }
  /// For a bound on all schedules. Throws ValidationError if a known one costs less.
  void raise(Cost bound) {
    require_sound(bound, upper());
    if (bound > lower_) on_bound_(lower_ = bound);
    throw_if_done();
  }
  /// For a method that has dropped the schedules that cost upper() or more, and bounds the rest.
  void raise_for_cheaper(Cost bound) { raise(std::min(bound, upper())); }

  /// From each machine's visits, with the machines in the order of their kinds.
  [[nodiscard]] virtual Sequences sequences_of(std::span<const Visits> schedule) const = 0;
  /// Takes the sequences if they are cheaper than the best.
  virtual void offer(const Sequences& sequences) = 0;
  /// Local search from the best schedule.
  virtual void improve(std::int64_t work) = 0;

  // A context may also search from other schedules than the best.
  virtual void repair(const Sequences& sequences, std::int64_t /*work*/) { offer(sequences); }
  /// From the ascent's fractional schedule.
  virtual void search_near(const Ascent& /*ascent*/, std::int64_t /*work*/) {}
  /// The same for any thread, which gets what is cheaper than the best.
  [[nodiscard]] virtual std::optional<Sequences> cheaper_near(const Ascent& /*ascent*/,
                                                              std::int64_t /*work*/) const {
    return std::nullopt;
  }

  Workers& workers;
  const Limits& limits;
  std::uint64_t nodes = 0;

 private:
  std::function<void(Cost)> on_bound_;
  Cost lower_ = 0;
};

}  // namespace mega::exact::general
