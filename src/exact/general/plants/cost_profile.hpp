#pragma once

#include <optional>
#include <span>
#include <vector>

#include "exact/general/plants/plant.hpp"
#include "model/int128.hpp"

namespace mega::exact::general {

/// The least cost of some jobs, over all their orders and timings, as a function of the time by
/// which their machine must be free. It never rises, is linear in pieces, and has no value before
/// the first. Its size does not depend on the unit of time.
class CostProfile {
 public:
  /// A sequence of jobs below kMostJobs, as the digits of a number.
  using Order = Int128;
  static constexpr JobIndex kMostJobs = 25;

  /// It ends where the next begins. The last is level.
  struct Piece {
    [[nodiscard]] Cost at(Time time) const { return cost + slope * (time - from); }
    [[nodiscard]] Piece later(Time time) const { return {order, time, at(time), slope}; }

    Order order;
    Time from;
    Cost cost;
    Rate slope;
  };

  CostProfile() = default;
  /// Of a machine that has run nothing.
  CostProfile(Time free_from, Cost cost) : pieces_{{0, free_from, cost, 0}} {}

  static std::vector<JobIndex> jobs_of(Order order);

  [[nodiscard]] bool empty() const { return pieces_.empty(); }
  [[nodiscard]] Time first_time() const { return pieces_.front().from; }
  [[nodiscard]] const Piece& cheapest() const { return pieces_.back(); }
  [[nodiscard]] std::size_t bytes() const {
    return sizeof(*this) + pieces_.capacity() * sizeof(Piece);
  }

  /// Becomes `before` with a set-up and an operation after it.
  void assign(const CostProfile& before, Setup setup, const Operation& operation);
  /// Becomes the lower of the two at each time.
  void assign_lower(const CostProfile& one, const CostProfile& other);
  /// Drops the times at which it costs more than this. Returns whether there were any.
  bool drop_above(Cost most);

 private:
  /// Continues the last piece if it can.
  void append(const Piece& piece);
  void append_running_minimum(const Piece& piece, Time last, Piece& lowest);

  std::vector<Piece> pieces_;
};

}  // namespace mega::exact::general
