#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "exact/job_types.hpp"

namespace mega::exact {

/// Undecided jobs of one type, or the undecided time units of the straddler.
struct Item : JobType {
  Cost early_cost;  ///< What each adds when early, together with the decided jobs.
  Cost tardy_cost;
  TypeIndex type;
  double share;  ///< The early share in the last relaxation, and the next one's starting point.
};

/// How many of an item are early.
struct CountRange {
  Count least;
  Count most;

  bool operator==(const CountRange&) const = default;
};

/// A set of V-shaped schedules. With z of an item early and t tardy, the cost is
///
///   constant + Σ (z·early_cost + t·tardy_cost + αp·z(z − 1)/2 + βp·t(t + 1)/2)
///            + Σ over i before j in `items`   of zᵢpᵢ·zⱼαⱼ
///            + Σ over i before j in `by_beta` of tᵢpᵢ·tⱼβⱼ,
///
/// exactly. Without a straddler a job ends at the due date and Σ zp ≤ room. A straddler is an item
/// of unit jobs without rates that comes first in both orders, and then Σ zp = room.
struct Subproblem {
  /// The `type` of a straddler's time units.
  static constexpr TypeIndex kStraddling = std::numeric_limits<TypeIndex>::max();

  /// All schedules in which a job ends at the due date.
  static Subproblem whole(const Catalogue& catalogue);

  /// The schedules within one range for each item; nothing if none of them fits the room.
  [[nodiscard]] std::optional<Subproblem> restricted(std::vector<CountRange> ranges) const;
  /// The same, but it draws no conclusion from the room, to which a straddler is yet to be added.
  [[nodiscard]] Subproblem decided(std::span<const CountRange> ranges) const;
  /// The schedules from time 0 in which a job of item `index` straddles the due date.
  [[nodiscard]] std::optional<Subproblem> straddled_by(std::size_t index) const;

  [[nodiscard]] std::vector<CountRange> full_ranges() const;
  /// The sequence with `early` of each item early.
  [[nodiscard]] Sides sides(std::span<const Count> early, std::size_t types) const;
  [[nodiscard]] bool has_open_straddler() const {
    return !items.empty() && items.front().type == kStraddling;
  }

  Cost constant = 0;
  Time room = 0;
  bool fills_room = false;
  std::optional<TypeIndex> straddler;
  std::vector<Item> items;
  std::vector<std::uint32_t> by_beta;

 private:
  /// Jobs decided to be early, shared with the subproblems that came before.
  struct Trail {
    std::vector<std::pair<TypeIndex, Count>> early;
    std::shared_ptr<const Trail> before;
  };

  [[nodiscard]] bool fit_to_room(std::vector<CountRange>& ranges) const;
  void drop_empty_items();

  std::shared_ptr<const Trail> trail_;
  Rate decided_alpha_ = 0;  ///< Of the decided early jobs.
  Rate decided_beta_ = 0;   ///< Of the decided tardy jobs.
};

}  // namespace mega::exact
