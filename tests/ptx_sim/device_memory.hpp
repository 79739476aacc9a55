#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <vector>

namespace ptx_sim {

inline constexpr std::byte kPoison{0xCD};
inline constexpr std::uint64_t kPoisonWord = 0xCDCDCDCDCDCDCDCD;

/// Global memory. Its addresses are not valid on the host and the host's are not valid here, and
/// none is used twice.
class DeviceMemory {
 public:
  DeviceMemory();
  DeviceMemory(const DeviceMemory&) = delete;
  DeviceMemory& operator=(const DeviceMemory&) = delete;
  ~DeviceMemory();

  /// The device that allocates and accesses from now on. It cannot reach another's memory.
  void select_device(int device) { device_ = device; }
  [[nodiscard]] int owner(std::uint64_t address) const { return allocation_at(address).device; }

  /// Full of poison.
  std::uint64_t allocate(std::size_t bytes);
  void release(std::uint64_t address);
  [[nodiscard]] std::size_t used() const { return used_; }

  /// Lets kernels reach host memory that is pinned, until it is unmapped.
  void map(std::span<std::byte> pinned) {
    mapped_[reinterpret_cast<std::uint64_t>(pinned.data())] = pinned;
  }
  void unmap(const void* pinned) { mapped_.erase(reinterpret_cast<std::uint64_t>(pinned)); }
  /// Null unless all the bytes are mapped.
  [[nodiscard]] std::byte* find_mapped(std::uint64_t address, std::size_t bytes) const;

  static bool is_device_address(std::uint64_t address) { return address >> 62 == 1; }
  /// Throws Fault unless all the bytes lie in one live allocation.
  [[nodiscard]] std::byte* resolve(std::uint64_t address, std::size_t bytes) const;

 private:
  struct Allocation {
    std::span<std::byte> bytes;
    int device;
  };

  [[nodiscard]] const Allocation& allocation_at(std::uint64_t address) const;

  std::vector<Allocation> allocations_;
  std::map<std::uint64_t, std::span<std::byte>> mapped_;
  int device_ = 0;
  std::size_t used_ = 0;
  int poison_file_;
};

}  // namespace ptx_sim
