#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "device_tables.hpp"
#include "memetic/layout.hpp"
#include "system/limits.hpp"

namespace mega::cuda {

/// A problem's tables on a card. The pools of all islands share them.
struct MemeticProblem {
  MemeticContext context;  ///< Without a pool's arrays.
  std::function<void(const MemeticContext&, unsigned tasks, cudaStream_t)> launch_anneal;
  DeviceTables tables;
  DeviceTables narrow_tables;
};

/// Schedules that stay on a card, which must be the current device when this is made. A generation
/// sends a recipe for each child, and gets its summary back.
class DevicePool final : public memetic::Pool {
 public:
  DevicePool(std::shared_ptr<const MemeticProblem> problem, int device, std::size_t slots,
             std::uint32_t blocks, Limits limits);

  static std::size_t bytes_for_slot(const MemeticContext& context);

  [[nodiscard]] std::uint32_t slice() const override { return blocks_; }
  std::vector<memetic::Summary> put(std::span<const memetic::Slot> slots,
                                    std::span<const Sequences> schedules) override;
  [[nodiscard]] std::vector<Sequences> get(std::span<const memetic::Slot> slots) override;
  std::vector<memetic::Summary> breed(std::span<const memetic::Slot> slots,
                                      std::span<const search::Recipe> recipes) override;
  [[nodiscard]] search::Distance distances(std::span<const memetic::Slot> candidates) override;

 private:
  [[nodiscard]] std::size_t schedule_length() const { return context_.schedule_length(); }
  void send(std::span<const Task> tasks);
  void anneal(unsigned tasks, bool mends);
  /// Times the tasks' children, and waits for that.
  void summarise(std::span<memetic::Summary> summaries);

  std::shared_ptr<const MemeticProblem> problem_;
  MemeticContext context_;
  int device_;
  std::uint32_t blocks_;
  Limits limits_;
  Stream stream_;
  DeviceArray<Gene> schedules_;
  DeviceArray<Time> ends_;
  DeviceArray<Cost> costs_;
  DeviceArray<Gene> machines_;
  DeviceArray<Gene> predecessors_;
  DeviceArray<Cost> scores_;
  DeviceArray<Task> tasks_;
  DeviceArray<memetic::Summary> summaries_;
  DeviceArray<Progress> progress_;
  DeviceArray<unsigned> unfinished_;
  DeviceArray<std::byte> scratch_;
  DeviceArray<memetic::Slot> candidates_;
  DeviceArray<std::uint8_t> distances_;
};

}  // namespace mega::cuda
