#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "backends/memetic/pool.hpp"
#include "ga/fingerprint.hpp"
#include "search/memetic/breeder.hpp"

namespace mega::memetic {

class HostPool final : public Pool {
 public:
  HostPool(std::shared_ptr<const search::Breeder> breeder, std::size_t slots,
           search::Parallelism parallelism, std::uint32_t slice)
      : breeder_(std::move(breeder)),
        individuals_(slots),
        parallelism_(std::move(parallelism)),
        slice_(slice) {}

  [[nodiscard]] std::uint32_t slice() const override { return slice_; }

  std::vector<Summary> put(std::span<const Slot> slots,
                           std::span<const Sequences> schedules) override {
    return fill(slots, [&](std::size_t i) {
      return search::Individual(breeder_->problem(), schedules[i]);
    });
  }

  [[nodiscard]] std::vector<Sequences> get(std::span<const Slot> slots) override {
    std::vector<Sequences> schedules;
    for (const Slot slot : slots) schedules.push_back(individuals_[slot].sequences);
    return schedules;
  }

  std::vector<Summary> breed(std::span<const Slot> slots,
                             std::span<const search::Recipe> recipes) override {
    std::vector<Summary> summaries = fill(slots, [&](std::size_t i) {
      const search::Recipe& recipe = recipes[i];
      return breeder_->breed(individuals_[recipe.parent], individuals_[recipe.mate], recipe,
                             parallelism_);
    });
    parallelism_.limits.check();  // The limits may have left children unfinished.
    return summaries;
  }

  [[nodiscard]] search::Distance distances(std::span<const Slot> candidates) override {
    return [this, candidates](unsigned one, unsigned other) {
      return individuals_[candidates[one]].distance_to(individuals_[candidates[other]]);
    };
  }

 private:
  template <class Make>
  std::vector<Summary> fill(std::span<const Slot> slots, const Make& make) {
    std::vector<Summary> summaries(slots.size());
    parallelism_.for_each(slots.size(), [&](std::size_t i) {
      const search::Individual& made = individuals_[slots[i]] = make(i);
      summaries[i] = {made.score, 0};
      for (std::uint32_t position = 0; const Sequence& sequence : made.sequences) {
        for (const JobIndex job : sequence)
          summaries[i].fingerprint += ga::fingerprint_term(position++, job);
        ++position;
      }
    });
    return summaries;
  }

  std::shared_ptr<const search::Breeder> breeder_;
  std::vector<search::Individual> individuals_;
  search::Parallelism parallelism_;
  std::uint32_t slice_;
};

}  // namespace mega::memetic
