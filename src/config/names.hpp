#pragma once

// The words that configs and results use for the library's enumerations, in their order.

#include <array>
#include <cstddef>
#include <string_view>

#include "mega/solution.hpp"

namespace mega {

template <std::size_t kCount>
using Words = std::array<std::string_view, kCount>;

constexpr Words<2> words_for(Algorithm /*type*/) { return {"mega", "exact"}; }
constexpr Words<4> words_for(Backend /*type*/) { return {"auto", "cuda", "cpu", "reference"}; }
constexpr Words<2> words_for(Duplicates /*type*/) { return {"last", "keep"}; }
constexpr Words<3> words_for(StartRule /*type*/) { return {"algorithm1", "mean", "zero"}; }
constexpr Words<2> words_for(Validate /*type*/) { return {"best", "all"}; }
constexpr Words<7> words_for(StopReason /*type*/) {
  return {"generations", "stall_generations", "cost", "gap", "seconds", "signal", "optimal"};
}

template <class Enum>
constexpr std::string_view name_of(Enum value) {
  return words_for(value)[static_cast<std::size_t>(value)];
}

}  // namespace mega
