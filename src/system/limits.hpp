#pragma once

#include <cstddef>
#include <functional>
#include <new>

namespace mega {

/// Unwinds the search. Whoever decided on it knows the reason.
struct Stopped {};

/// What the long loops of the search look at now and then.
struct Limits {
  void check() const {
    if (must_stop()) throw Stopped{};
  }
  /// Throws std::bad_alloc if one graph or table has grown past its share of the memory.
  void check(std::size_t bytes) const {
    if (bytes > most_bytes) throw std::bad_alloc();
    check();
  }

  std::function<bool()> must_stop = [] { return false; };
  std::size_t most_bytes = std::size_t{1} << 30;
  /// How many graphs of that size the memory has room for. More threads than that take turns.
  std::size_t most_graphs = 4;
};

}  // namespace mega
