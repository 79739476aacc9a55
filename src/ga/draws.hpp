#pragma once

#include <cstdint>
#include <type_traits>

#include "model/random.hpp"

namespace mega::ga {

/// A position on each side of the due date: cut points, or the jobs that a mutation swaps.
struct CutPoints {
  std::uint32_t first;
  std::uint32_t last;
};

/// Whether a crossover or a mutation takes place, and where.
struct Event {
  bool happens;
  std::uint32_t first_word;
  std::uint32_t last_word;

  /// One of the `early` first positions and one after them; for an empty side, that end of the row.
  [[nodiscard]] MEGA_PORTABLE CutPoints positions(std::uint32_t early, std::uint32_t n) const {
    return {below(first_word, early), early == n ? n - 1 : early + below(last_word, n - early)};
  }
};

/// Two uniform words that choose a pair's parents.
struct Spins {
  std::uint64_t first;
  std::uint64_t second;
};

/// Every random number of one generation on one island. Each is Philox of a counter made of the
/// generation, the island, the individual and the purpose, so no result depends on the order of the
/// work.
struct Draws {
  static constexpr std::uint32_t kWordsPerBlock = 4;

  std::uint64_t seed;
  std::uint32_t island;
  std::uint32_t generation;
  std::uint64_t crossover_chance;  ///< Out of 2³².
  std::uint64_t mutation_chance;   ///< Out of 2³².

  [[nodiscard]] MEGA_PORTABLE Spins spins(std::uint32_t pair) const {
    return spins_of(block(pair, kParents));
  }
  [[nodiscard]] MEGA_PORTABLE Event crossover(std::uint32_t pair) const {
    return event_of(block(pair, kCrossover), crossover_chance);
  }
  [[nodiscard]] MEGA_PORTABLE Event mutation(std::uint32_t child) const {
    return event_of(block(child, kMutation), mutation_chance);
  }

  /// The words for steps 4·index to 4·index + 3 of a child's Fisher-Yates shuffle.
  [[nodiscard]] MEGA_PORTABLE philox4x32_ctr_t shuffle_block(std::uint32_t child,
                                                             std::uint32_t index) const {
    return block(child, kShuffle + index);
  }

  /// A uniformly random permutation, by the inside-out Fisher-Yates shuffle.
  template <class Row>
  MEGA_PORTABLE void shuffle(std::uint32_t child, Row row, std::uint32_t n) const {
    for (std::uint32_t first = 0; first < n; first += kWordsPerBlock) {
      const philox4x32_ctr_t words = shuffle_block(child, first / kWordsPerBlock);
      for (std::uint32_t word = 0; word < kWordsPerBlock; ++word) {
        const std::uint32_t i = first + word;
        if (i == n) return;
        const std::uint32_t j = below(words.v[word], i + 1);
        row[i] = row[j];
        row[j] = static_cast<std::remove_reference_t<decltype(row[j])>>(i);
      }
    }
  }

  // The parts of those, for vector lanes that each draw for another purpose.

  enum Purpose : std::uint32_t { kParents, kCrossover, kMutation, kShuffle };

  [[nodiscard]] static MEGA_PORTABLE Spins spins_of(const philox4x32_ctr_t& words) {
    return {std::uint64_t{words.v[0]} << 32 | words.v[1],
            std::uint64_t{words.v[2]} << 32 | words.v[3]};
  }

  [[nodiscard]] static MEGA_PORTABLE Event event_of(const philox4x32_ctr_t& words,
                                                    std::uint64_t chance) {
    return {words.v[0] < chance, words.v[1], words.v[2]};
  }

  [[nodiscard]] MEGA_PORTABLE philox4x32_ctr_t block(std::uint32_t who,
                                                     std::uint32_t purpose) const {
    return random_block(seed, {{who, generation, island, purpose}});
  }
};

}  // namespace mega::ga
