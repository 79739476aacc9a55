#pragma once

#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

namespace mega::ga {

/// The processes that share one run's islands. By itself it stands for a single process.
/// Every process makes the same calls in the same order.
class Communicator {
 public:
  virtual ~Communicator() = default;

  [[nodiscard]] virtual unsigned rank() const { return 0; }
  [[nodiscard]] virtual unsigned size() const { return 1; }

  /// Gives everyone the items of process `root`.
  template <class T>
  void broadcast(std::span<T> items, unsigned root) {
    static_assert(std::is_trivially_copyable_v<T>);
    broadcast_bytes(std::as_writable_bytes(items), root);
  }

  /// Everyone's item, by rank.
  template <class T>
  std::vector<T> gather(const T& own) {
    static_assert(std::is_trivially_copyable_v<T>);
    std::vector<T> all(size(), own);
    gather_in_place(std::as_writable_bytes(std::span(all)));
    return all;
  }

 protected:
  virtual void broadcast_bytes(std::span<std::byte> /*bytes*/, unsigned /*root*/) {}
  /// `all` has an equal part for each process, and each has filled its own.
  virtual void gather_in_place(std::span<std::byte> /*all*/) {}
};

}  // namespace mega::ga
