#pragma once

#include "exact/general/plants/plant.hpp"
#include "exact/general/proofs/context.hpp"
#include "search/memetic/anytime_search.hpp"

namespace mega::exact::general {

/// For a plant, with a memetic search that counts its moves. Until it has a schedule that meets the
/// latest ends, upper() is more than any costs. If the bound reaches that, there is none.
class PlantContext final : public Context {
 public:
  struct Listener {
    std::function<void(const search::Individual&)> on_schedule;
    std::function<void(Cost)> on_bound;
  };

  PlantContext(const Plant& reduced, const search::Breeder& breeder, search::Individual first,
               std::uint64_t seed, Workers& threads, const Limits& stops, Listener listener);

  [[nodiscard]] const GeneralProblem& problem() const { return problem_; }
  [[nodiscard]] bool has_schedule() const {
    return best_.score < problem_.scoring().least_with_miss;
  }
  [[nodiscard]] Cost upper() const override {
    return has_schedule() ? best_.score / plant.cost_unit : above_all_;
  }
  /// Of the best sequences, whether or not they meet the latest ends.
  [[nodiscard]] Cost typical_cost() const;

  [[nodiscard]] Sequences sequences_of(std::span<const Visits> schedule) const override;
  void offer(const Sequences& sequences) override;
  void improve(std::int64_t work) override;

  const Plant& plant;

 private:
  void take(search::Individual other);

  const GeneralProblem& problem_;
  std::function<void(const search::Individual&)> on_schedule_;
  Cost above_all_;
  search::Individual best_;
  search::AnytimeSearch search_;
  std::int64_t work_owed_ = 0;
};

}  // namespace mega::exact::general
