#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "backends/batch_engine.hpp"
#include "ga/islands.hpp"
#include "mega/errors.hpp"
#include "mega/general_problem.hpp"
#include "mega/solution.hpp"

namespace mega {

/// Bytes that a population takes.
struct Footprint {
  double host = 0;
  double device = 0;
};

/// Makes the populations of one problem, which must outlive them.
class PopulationFactory {
 public:
  virtual ~PopulationFactory() = default;

  /// What runs this process's islands, each like `spec`. For the batch evaluator, pass the size
  /// kMaxPopulation.
  [[nodiscard]] virtual Platform platform(const ga::PopulationSpec& spec) const = 0;
  /// How such islands share the threads.
  [[nodiscard]] virtual ForEach island_loop(const ga::PopulationSpec& /*spec*/) const {
    return in_turn;
  }
  [[nodiscard]] virtual Footprint footprint(std::uint32_t population) const = 0;
  /// What the kernels take beside the footprint. It stops growing once the card is full.
  [[nodiscard]] virtual double device_scratch_bytes(std::uint32_t /*population*/) const {
    return 0;
  }
  [[nodiscard]] virtual double free_device_bytes() const { return 0; }

  [[nodiscard]] virtual std::unique_ptr<ga::Population> population(
      const ga::PopulationSpec& spec) const = 0;
};

/// A back end that has been opened for one problem: MEGA's populations, and the batch evaluator.
class BackendFactory : public PopulationFactory {
 public:
  /// The engine needs neither the factory nor the problem afterwards.
  [[nodiscard]] virtual std::unique_ptr<BatchEngine> engine(const EvaluationRules& rules) const = 0;
};

/// The back end that `hardware` asks for. Throws InputError above kMaxGenes jobs, and
/// UnavailableError for `cuda` without a usable GPU.
std::unique_ptr<BackendFactory> open_backend(const Problem& problem, const Hardware& hardware);
/// The caller has called ga::require_evaluable().
std::unique_ptr<BackendFactory> open_backend(const GeneralProblem& problem,
                                             const Hardware& hardware);

/// Returns on_gpu(). If that throws UnavailableError, `auto` returns on_host(the cause) instead.
template <class OnHost, class OnGpu>
std::invoke_result_t<OnHost, std::string> open_gpu_or(const Hardware& hardware,
                                                      const OnHost& on_host, const OnGpu& on_gpu) {
  try {
    return on_gpu();
  } catch (const UnavailableError& error) {
    if (hardware.backend != Backend::kCuda) return on_host(error.what());
    throw UnavailableError(std::string("the cuda back end is unavailable: ") + error.what());
  }
}

/// The visible GPUs that can run the kernels.
std::vector<int> usable_cuda_devices();

// Each back end defines one of these for each model.

std::unique_ptr<BackendFactory> open_reference(const Problem& problem);
std::unique_ptr<BackendFactory> open_reference(const GeneralProblem& problem);
/// `note` becomes Platform::note.
std::unique_ptr<BackendFactory> open_cpu(const Problem& problem, unsigned threads,
                                         std::string note = {});
std::unique_ptr<BackendFactory> open_cpu(const GeneralProblem& problem, unsigned threads,
                                         std::string note = {});
/// Throws UnavailableError with the cause.
std::unique_ptr<BackendFactory> open_cuda(const Problem& problem, int device);
std::unique_ptr<BackendFactory> open_cuda(const GeneralProblem& problem, int device);
/// 0 also where the driver is missing.
int cuda_device_count();

}  // namespace mega
