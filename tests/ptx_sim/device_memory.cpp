#include "device_memory.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <new>

#include "fault.hpp"

namespace ptx_sim {
namespace {

constexpr std::uint64_t kTag = std::uint64_t{1} << 62;
constexpr unsigned kOffsetBits = 38;
/// An allocation starts in the middle of its range, so that an underrun is blamed on it.
constexpr std::uint64_t kStart = std::uint64_t{1} << (kOffsetBits - 1);
constexpr std::size_t kPoisonBytes = std::size_t{4} << 20;

}  // namespace

DeviceMemory::DeviceMemory() : poison_file_(memfd_create("poison", MFD_CLOEXEC)) {
  const std::vector<std::byte> poison(kPoisonBytes, kPoison);
  if (write(poison_file_, poison.data(), poison.size()) != static_cast<ssize_t>(poison.size())) {
    throw std::bad_alloc();
  }
}

DeviceMemory::~DeviceMemory() {
  for (const auto& [bytes, device] : allocations_) {
    if (!bytes.empty()) munmap(bytes.data(), bytes.size());
  }
  close(poison_file_);
}

// Private mappings of one file of poison: gigabytes cost nothing until they are written.
std::uint64_t DeviceMemory::allocate(std::size_t bytes) {
  void* area = mmap(nullptr, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (area == MAP_FAILED) throw std::bad_alloc();
  auto* memory = static_cast<std::byte*>(area);
  for (std::size_t at = 0; at < bytes; at += kPoisonBytes) {
    if (mmap(memory + at, std::min(kPoisonBytes, bytes - at), PROT_READ | PROT_WRITE,
             MAP_PRIVATE | MAP_FIXED | MAP_NORESERVE, poison_file_, 0) == MAP_FAILED) {
      throw std::bad_alloc();
    }
  }
  allocations_.push_back({{memory, bytes}, device_});
  used_ += bytes;
  return kTag | (allocations_.size() - 1) << kOffsetBits | kStart;
}

void DeviceMemory::release(std::uint64_t address) {
  const std::span<std::byte> bytes = allocation_at(address).bytes;
  if (address % (2 * kStart) != kStart) throw Fault("freeing from the middle of an allocation");
  munmap(bytes.data(), bytes.size());
  used_ -= bytes.size();
  allocations_[(address ^ kTag) >> kOffsetBits] = {};
}

const DeviceMemory::Allocation& DeviceMemory::allocation_at(std::uint64_t address) const {
  const std::uint64_t number = (address ^ kTag) >> kOffsetBits;
  if (number >= allocations_.size()) {
    throw Fault(
        fmt::format("{:#x} is no device address: a host pointer, or null, or never set", address));
  }
  if (allocations_[number].bytes.empty()) throw Fault("access to freed device memory");
  return allocations_[number];
}

std::byte* DeviceMemory::find_mapped(std::uint64_t address, std::size_t bytes) const {
  const auto after = mapped_.upper_bound(address);
  if (after == mapped_.begin()) return nullptr;
  const auto& [first, pinned] = *std::prev(after);
  return address - first + bytes <= pinned.size() ? &pinned[address - first] : nullptr;
}

std::byte* DeviceMemory::resolve(std::uint64_t address, std::size_t bytes) const {
  if (!is_device_address(address)) {
    if (std::byte* const pinned = find_mapped(address, bytes)) return pinned;
  }
  const auto& [allocation, device] = allocation_at(address);
  if (device != device_) throw Fault("access to the memory of another device");
  const std::uint64_t offset = address % (2 * kStart) - kStart;
  if (offset > allocation.size() || bytes > allocation.size() - offset) {
    throw Fault(fmt::format("out-of-bounds global access: {} bytes at offset {} of {}", bytes,
                            static_cast<std::int64_t>(offset), allocation.size()));
  }
  return allocation.data() + offset;
}

}  // namespace ptx_sim
