#pragma once

#include <cstddef>
#include <functional>

namespace mega {

/// Calls work(i) for each i below the count, perhaps on several threads at once.
using ForEach =
    std::function<void(std::size_t count, const std::function<void(std::size_t)>& work)>;

inline void in_turn(std::size_t count, const std::function<void(std::size_t)>& work) {
  for (std::size_t i = 0; i < count; ++i) work(i);
}

/// A loop on this many threads. Its tasks may call it again, and then share the same threads.
ForEach loop_on(unsigned threads);

}  // namespace mega
