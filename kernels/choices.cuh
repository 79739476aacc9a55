#pragma once

#include "ga/draws.hpp"
#include "ga/roulette.hpp"
#include "layout.hpp"
#include "team.cuh"

namespace mega::cuda {

/// A child's random choices. Each of four neighbouring lanes makes one with the same instructions:
/// lanes 0 and 1 spin for a parent each, lane 2 draws the crossover and lane 3 the mutation.
class Choices {
 public:
  __device__ Choices(const PoolView& pool, const ga::Draws& draws, unsigned child) : quad_(4) {
    const unsigned lane = quad_.member;
    const auto purpose = lane < 2    ? ga::Draws::kParents
                         : lane == 2 ? ga::Draws::kCrossover
                                     : ga::Draws::kMutation;
    const philox4x32_ctr_t words = draws.block(lane == 3 ? child : child / 2, purpose);
    own_ = ga::Draws::event_of(words, lane == 2 ? draws.crossover_chance : draws.mutation_chance);
    const ga::Spins spins = ga::Draws::spins_of(words);
    if (lane < 2)
      slot_ = pool.members[ga::spin(pool.wheel, pool.size, lane == 0 ? spins.first : spins.second)]
                  .slot;
  }

  /// The row of parent 0 or 1.
  [[nodiscard]] __device__ std::size_t parent(unsigned which) const {
    return quad_.from_member(slot_, which);
  }
  [[nodiscard]] __device__ ga::Event crossover() const { return event(2); }
  [[nodiscard]] __device__ ga::Event mutation() const { return event(3); }

 private:
  [[nodiscard]] __device__ ga::Event event(unsigned lane) const {
    return {quad_.from_member(unsigned{own_.happens}, lane) != 0,
            quad_.from_member(own_.first_word, lane), quad_.from_member(own_.last_word, lane)};
  }

  SubwarpTeam quad_;
  ga::Event own_;
  unsigned slot_ = 0;
};

}  // namespace mega::cuda
