#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "handles.hpp"

namespace mega::cuda {

/// Tables in one block of device memory, each on a boundary of 16 bytes.
class DeviceTables {
 public:
  /// What upload() would take.
  template <class View>
  static std::size_t bytes_of(const View& view) {
    std::size_t bytes = 0;
    view([&]<class T>(const std::vector<T>& table) {
      bytes += padded(table);
      return table.data();
    });
    return bytes;
  }

  /// view(place) calls place(vector) for each table, which gives its address on the device. Returns
  /// what view() makes of those.
  template <class View>
  auto upload(const View& view) {
    std::vector<std::byte> block(bytes_of(view));
    memory_ = DeviceArray<std::byte>(block.size());
    std::size_t offset = 0;
    const auto placed = view([&]<class T>(const std::vector<T>& table) {
      const std::size_t at = std::exchange(offset, offset + padded(table));
      std::ranges::copy(std::as_bytes(std::span(table)), block.data() + at);
      return reinterpret_cast<const T*>(memory_.data() + at);
    });
    const Stream stream;
    stream.upload(memory_.data(), block.data(), block.size());
    stream.wait();
    return placed;
  }

  [[nodiscard]] const std::byte* data() const { return memory_.data(); }

 private:
  template <class T>
  static std::size_t padded(const std::vector<T>& table) {
    return (table.size() * sizeof(T) + 15) / 16 * 16;
  }

  DeviceArray<std::byte> memory_;
};

}  // namespace mega::cuda
