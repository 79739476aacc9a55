#pragma once

// How configs and results spell the library's values. Words are in their enumeration's order.

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string_view>
#include <type_traits>
#include <variant>

#include "io/calendar/moment.hpp"
#include "io/config/setting.hpp"
#include "mega/solution.hpp"

namespace mega {

enum class Status { kFeasible, kOptimal, kInfeasible, kNoScheduleFound };

template <std::size_t kCount>
using Words = std::array<std::string_view, kCount>;

constexpr Words<3> words_for(Algorithm /*type*/) { return {"mega", "exact", "memetic"}; }
constexpr Words<4> words_for(Backend /*type*/) { return {"auto", "cuda", "cpu", "reference"}; }
constexpr Words<2> words_for(Duplicates /*type*/) { return {"last", "keep"}; }
constexpr Words<3> words_for(StartRule /*type*/) { return {"algorithm1", "mean", "zero"}; }
constexpr Words<2> words_for(Validate /*type*/) { return {"best", "all"}; }
constexpr Words<2> words_for(DateOrder /*type*/) { return {"dmy", "mdy"}; }
constexpr Words<4> words_for(Status /*type*/) {
  return {"feasible", "optimal", "infeasible", "no_schedule_found"};
}
constexpr Words<9> words_for(StopReason /*type*/) {
  return {"generations", "stall_generations", "cost",   "gap",        "seconds",
          "signal",      "optimal",           "memory", "no_progress"};
}

template <class Enum>
constexpr std::string_view name_of(Enum value) {
  return words_for(value)[static_cast<std::size_t>(value)];
}

template <class Enum>
constexpr std::optional<Enum> value_named(std::string_view word) {
  const auto words = words_for(Enum{});
  const auto found = std::find(words.begin(), words.end(), word);
  if (found == words.end()) return std::nullopt;
  return static_cast<Enum>(found - words.begin());
}

/// A typed value as configs and results spell it.
template <class T>
Json value_json(const T& value) {
  if constexpr (requires { value.has_value(); }) {
    return value ? value_json(*value) : Json();
  } else if constexpr (requires { value.index(); }) {
    return std::visit([](const auto& held) { return value_json(held); }, value);
  } else if constexpr (std::is_enum_v<T>) {
    return name_of(value);
  } else if constexpr (std::is_same_v<T, Decimal>) {
    return exact_json(value);
  } else if constexpr (std::is_same_v<T, Setting>) {
    return *value.value;
  } else if constexpr (requires { value.front().index(); }) {
    Json::array_t items;
    items.reserve(value.size());
    for (const auto& item : value) items.push_back(value_json(item));
    return items;
  } else {
    return value;
  }
}

}  // namespace mega
