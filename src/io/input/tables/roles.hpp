#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace mega {

/// What a column holds.
enum class Role : std::uint8_t {
  kId,
  kP,
  kAlpha,
  kBeta,
  kWeight,  ///< Stands in for the rates that have no column.
  kDue,
  kDueFrom,
  kRelease,
  kLatestEnd,
  kStart,  ///< Of a job that is running or fixed.
  kSetup,
  kQuantity,
  kDone,   ///< The part of the quantity that is.
  kSpeed,  ///< Pieces in a unit of time.
  kMachines,
  kFamily,
  kPriority,
  kState,
  kNotHonoured,  ///< It would change the plan.
  kIrrelevant,   ///< It is known to be harmless.
  kUnknown,
};

inline constexpr std::array kUsedRoles{
    Role::kId,     Role::kP,        Role::kAlpha,   Role::kBeta,      Role::kWeight,
    Role::kDue,    Role::kDueFrom,  Role::kRelease, Role::kLatestEnd, Role::kStart,
    Role::kSetup,  Role::kQuantity, Role::kDone,    Role::kSpeed,     Role::kMachines,
    Role::kFamily, Role::kPriority, Role::kState};

/// A value for each used role.
template <class T>
struct ByRole : std::array<T, kUsedRoles.size()> {
  T& operator[](Role role) { return this->at(static_cast<std::size_t>(role)); }
  const T& operator[](Role role) const { return this->at(static_cast<std::size_t>(role)); }
};

inline bool is_used(Role role) { return role < Role::kNotHonoured; }
inline bool is_rate(Role role) { return role >= Role::kAlpha && role <= Role::kWeight; }
inline bool is_date(Role role) { return role >= Role::kDue && role <= Role::kStart; }
/// A number that is no time.
inline bool is_count(Role role) { return role >= Role::kQuantity && role <= Role::kSpeed; }
inline bool is_number(Role role) { return role > Role::kId && role <= Role::kSpeed; }
/// These tell a header of jobs from other rows.
inline bool marks_jobs(Role role) { return role <= Role::kQuantity && role != Role::kStart; }

/// As --columns spells it.
inline std::string_view role_name(Role role) {
  constexpr ByRole<std::string_view> kNames{{"id", "p", "alpha", "beta", "weight", "due",
                                             "due_from", "release", "latest_end", "fixed_start",
                                             "setup", "quantity", "quantity_done", "speed",
                                             "machines", "family", "priority", "status"}};
  return is_used(role) ? kNames[role] : "-";
}

/// As a sentence calls it.
inline std::string_view role_words(Role role) {
  if (role == Role::kDue) return "the due date";
  if (role == Role::kLatestEnd) return "the latest end";
  return role == Role::kRelease ? "the release time" : role_name(role);
}

}  // namespace mega
