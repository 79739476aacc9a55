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
  kSetup,
  kQuantity,
  kNotHonoured,  ///< It would change the plan.
  kIrrelevant,
  kUnknown,
};

inline constexpr std::array kUsedRoles{
    Role::kId,      Role::kP,       Role::kAlpha,     Role::kBeta,  Role::kWeight,  Role::kDue,
    Role::kDueFrom, Role::kRelease, Role::kLatestEnd, Role::kSetup, Role::kQuantity};

/// A value for each used role.
template <class T>
struct ByRole : std::array<T, kUsedRoles.size()> {
  T& operator[](Role role) { return this->at(static_cast<std::size_t>(role)); }
  const T& operator[](Role role) const { return this->at(static_cast<std::size_t>(role)); }
};

inline bool is_used(Role role) { return role < Role::kNotHonoured; }
inline bool is_rate(Role role) { return role >= Role::kAlpha && role <= Role::kWeight; }
inline bool is_date(Role role) { return role >= Role::kDue && role <= Role::kLatestEnd; }

/// As --columns spells it.
inline std::string_view role_name(Role role) {
  constexpr ByRole<std::string_view> kNames{{"id", "p", "alpha", "beta", "weight", "due",
                                             "due_from", "release", "latest_end", "setup",
                                             "quantity"}};
  return is_used(role) ? kNames[role] : "-";
}

/// As a sentence calls it.
inline std::string_view role_words(Role role) {
  if (role == Role::kDue) return "the due date";
  if (role == Role::kLatestEnd) return "the latest end";
  return role == Role::kRelease ? "the release time" : role_name(role);
}

}  // namespace mega
