#include "backends/memetic/factory.hpp"

#include <algorithm>
#include <utility>

#include "backends/cpu/thread_pool.hpp"
#include "backends/memetic/host_pool.hpp"
#include "backends/reference/local_search.hpp"
#include "mega/errors.hpp"
#include "system/resources.hpp"

namespace mega::memetic {
namespace {

constexpr const char* kNoKernels = "the algorithm \"memetic\" has no kernels";

class Factory final : public PopulationFactory {
 public:
  Factory(const GeneralProblem& problem, const Hardware& hardware, Stages stages)
      : asked_(hardware.backend),
        threads_(is_reference() ? 1 : resolve_threads(hardware.threads)),
        breeder_(std::make_shared<search::Breeder>(
            problem, is_reference() ? reference::make_local_search(problem)
                                    : search::make_local_search(problem))),
        stages_(std::move(stages)) {}

  [[nodiscard]] Platform platform(const ga::PopulationSpec& spec) const override {
    return {is_reference() ? Backend::kReference : Backend::kCpu, "scalar",
            islands_at_once(spec) * threads_each(spec), asked_ == Backend::kAuto ? kNoKernels : ""};
  }
  [[nodiscard]] ForEach island_loop(const ga::PopulationSpec& spec) const override {
    return cpu::loop_on(islands_at_once(spec));
  }
  [[nodiscard]] Footprint footprint(std::uint32_t population) const override {
    // A member and its child, each with its sequences, ends and costs.
    const GeneralProblem& problem = breeder_->problem();
    return {.host = population * 2.0 *
                    static_cast<double>(28 * problem.size() + 48 * std::size_t{problem.machines()} +
                                        160)};
  }
  [[nodiscard]] std::unique_ptr<ga::Population> population(
      const ga::PopulationSpec& spec) const override {
    constexpr std::uint64_t kSliceMoves = 400'000;
    const unsigned threads = threads_each(spec);
    const std::uint64_t each =
        is_reference() ? 0 : kSliceMoves / breeder_->scheme().moves_per_child();
    const ForEach for_each = cpu::loop_on(threads);
    auto pool = std::make_unique<HostPool>(breeder_, 2 * std::size_t{spec.size}, for_each,
                                           1 + threads * each);
    return std::make_unique<Population>(breeder_->problem(), std::move(pool), stages_, spec,
                                        for_each);
  }

 private:
  [[nodiscard]] bool is_reference() const { return asked_ == Backend::kReference; }
  [[nodiscard]] unsigned islands_at_once(const ga::PopulationSpec& spec) const {
    return std::clamp(spec.local_islands, 1U, threads_);
  }
  [[nodiscard]] unsigned threads_each(const ga::PopulationSpec& spec) const {
    return std::clamp(spec.size - 1, 1U, threads_ / islands_at_once(spec));
  }

  Backend asked_;
  unsigned threads_;
  std::shared_ptr<const search::Breeder> breeder_;
  Stages stages_;
};

}  // namespace

std::unique_ptr<PopulationFactory> open(const GeneralProblem& problem, const Hardware& hardware,
                                        Stages stages) {
  if (hardware.backend == Backend::kCuda)
    throw UnavailableError(std::string("the cuda back end is unavailable: ") + kNoKernels);
  return std::make_unique<Factory>(problem, hardware, std::move(stages));
}

}  // namespace mega::memetic
