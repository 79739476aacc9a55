#include "backends/memetic/factory.hpp"

#include <algorithm>
#include <utility>

#include "backends/memetic/device.hpp"
#include "backends/memetic/host_pool.hpp"
#include "backends/reference/local_search.hpp"
#include "system/resources.hpp"

namespace mega::memetic {
namespace {

class HostFactory final : public PopulationFactory {
 public:
  /// `note` becomes Platform::note.
  HostFactory(const GeneralProblem& problem, const Hardware& hardware, Course course,
              std::string note)
      : asked_(hardware.backend),
        threads_(is_reference() ? 1 : resolve_threads(hardware.threads)),
        breeder_(std::make_shared<search::Breeder>(
            problem, is_reference() ? reference::make_local_search(problem)
                                    : search::make_local_search(problem))),
        course_(std::move(course)),
        note_(std::move(note)) {}

  [[nodiscard]] Platform platform(const ga::PopulationSpec& spec) const override {
    return {is_reference() ? Backend::kReference : Backend::kCpu, "scalar",
            islands_at_once(spec) * threads_each(spec), note_};
  }
  [[nodiscard]] ForEach island_loop(const ga::PopulationSpec& spec) const override {
    return loop_on(islands_at_once(spec));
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
    const auto slice = static_cast<std::uint32_t>(1 + threads * each);
    const ForEach for_each = loop_on(threads);
    // With one worker for each child, a slice ends soon enough to be kept.
    const Limits limits = course_.stretches > 1 ? course_.limits : Limits{};
    auto pool =
        std::make_unique<HostPool>(breeder_, 2 * std::size_t{spec.size},
                                   search::Parallelism{course_.stretches, for_each, limits}, slice);
    return std::make_unique<Population>(breeder_->problem(), std::move(pool), course_.stages, spec,
                                        for_each);
  }

 private:
  [[nodiscard]] bool is_reference() const { return asked_ == Backend::kReference; }
  [[nodiscard]] unsigned islands_at_once(const ga::PopulationSpec& spec) const {
    return std::clamp(spec.local_islands, 1U, threads_);
  }
  [[nodiscard]] unsigned threads_each(const ga::PopulationSpec& spec) const {
    const std::uint64_t workers = std::uint64_t{spec.size - 1} * course_.stretches;
    return static_cast<unsigned>(
        std::clamp<std::uint64_t>(workers, 1, threads_ / islands_at_once(spec)));
  }

  Backend asked_;
  unsigned threads_;
  std::shared_ptr<const search::Breeder> breeder_;
  Course course_;
  std::string note_;
};

class DeviceFactory final : public PopulationFactory {
 public:
  DeviceFactory(const GeneralProblem& problem, const Hardware& hardware, Course course)
      : problem_(problem),
        device_(open_device(problem, search::Scales(problem), hardware.device)),
        threads_(resolve_threads(hardware.threads)),
        course_(std::move(course)) {}

  [[nodiscard]] Platform platform(const ga::PopulationSpec& /*spec*/) const override {
    return {Backend::kCuda, device_->name(), 1, {}};
  }
  /// Each island has a stream, and a thread waits for it.
  [[nodiscard]] ForEach island_loop(const ga::PopulationSpec& spec) const override {
    return loop_on(islands_at_once(spec));
  }
  [[nodiscard]] Footprint footprint(std::uint32_t population) const override {
    return {.device = population * device_->bytes_each()};
  }
  [[nodiscard]] double device_scratch_bytes(std::uint32_t population) const override {
    return device_->scratch_bytes(population);
  }
  [[nodiscard]] double free_device_bytes() const override { return device_->free_bytes(); }

  [[nodiscard]] std::unique_ptr<ga::Population> population(
      const ga::PopulationSpec& spec) const override {
    return std::make_unique<Population>(
        problem_, device_->pool(spec.size, spec.local_islands, course_.limits), course_.stages,
        spec, loop_on(threads_ / islands_at_once(spec)));
  }

 private:
  [[nodiscard]] unsigned islands_at_once(const ga::PopulationSpec& spec) const {
    return std::clamp(spec.local_islands, 1U, threads_);
  }

  const GeneralProblem& problem_;
  std::unique_ptr<Device> device_;
  unsigned threads_;
  Course course_;
};

}  // namespace

std::unique_ptr<PopulationFactory> open(const GeneralProblem& problem, const Hardware& hardware,
                                        Course course) {
  // By its count of instructions, a warp should make moves about this many times slower than a
  // core.
  constexpr unsigned kWarpsForACore = 8;
  const auto on_host = [&](std::string note) -> std::unique_ptr<PopulationFactory> {
    return std::make_unique<HostFactory>(problem, hardware, course, std::move(note));
  };
  if (hardware.backend == Backend::kReference || hardware.backend == Backend::kCpu)
    return on_host({});
  if (hardware.backend == Backend::kAuto && course.stretches == 1 &&
      course.population < kWarpsForACore * resolve_threads(hardware.threads))
    return on_host("so small a population is faster on the CPU");
  return open_gpu_or(hardware, on_host, [&] {
    if (course.stretches > 1) throw UnavailableError("the kernels take only ga.stretches = 1");
    return std::make_unique<DeviceFactory>(problem, hardware, course);
  });
}

}  // namespace mega::memetic
