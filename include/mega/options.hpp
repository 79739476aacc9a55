#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "mega/problem.hpp"

namespace mega {

/// MEGA and the batch evaluator hold job numbers in 16 bits.
using Gene = std::uint16_t;
inline constexpr std::size_t kMaxGenes = 65'535;
inline constexpr std::uint32_t kMaxPopulation = 1'000'000'000;
inline constexpr std::uint32_t kMaxIslands = 4096;
inline constexpr std::uint32_t kMaxStretches = 65'536;

/// kMemetic is MEGA with a local search for every child. docs/search.md has its own defaults.
enum class Algorithm { kMega, kExact, kMemetic };
enum class Backend { kAuto, kCuda, kCpu, kReference };
enum class Duplicates { kLast, kKeep };
enum class StartRule { kAlgorithm1, kMean, kZero };
enum class Validate { kBest, kAll };

/// Where the work is done. No result of kMega or kMemetic depends on it. kExact finds better
/// schedules with more of it, where it has no proof.
struct Hardware {
  Backend backend = Backend::kAuto;
  unsigned threads = 0;  ///< 0: all that the process may use.
  int device = 0;
};

/// What evaluating a sequence means. The defaults are the paper's.
struct EvaluationRules {
  bool v_shape = true;
  StartRule start_rule = StartRule::kAlgorithm1;
};

struct GaOptions {
  std::optional<std::uint32_t> population{};   ///< Unset: 50n.
  std::optional<std::uint32_t> generations{};  ///< Unset: n².
  double crossover_rate = 0.75;
  double mutation_rate = 0.01;
  Duplicates duplicates = Duplicates::kLast;
  EvaluationRules rules{};
  std::uint32_t islands = 1;
  std::uint32_t migration_interval = 25;
  /// For kMemetic: the workers that anneal each member together. Each makes a child's usual moves.
  std::uint32_t stretches = 1;
};

/// The first rule that is met ends the run.
struct StopRules {
  std::optional<double> seconds{};
  std::optional<std::uint32_t> stall_generations{};
  std::optional<Cost> cost{};
  std::optional<double> gap{};
};

struct Options {
  Algorithm algorithm = Algorithm::kMega;
  Hardware hardware{};
  std::uint64_t seed = 1;
  GaOptions ga{};
  StopRules stop{};
  Validate validate = Validate::kBest;
};

}  // namespace mega
