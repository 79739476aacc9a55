#include <algorithm>
#include <vector>

#include "general/rows.hpp"
#include "handles.hpp"
#include "model.hpp"

namespace mega::cuda {
namespace {

/// For a run or an evaluator. Long rows get fewer threads instead of more memory.
constexpr std::size_t kMostScratchBytes = std::size_t{256} << 20;

template <class Number>
std::size_t scratch_bytes_each(const DatedProblem& problem) {
  const std::size_t length = problem.row_length();
  return (length + dated::most_marks(problem.size(), problem.machines())) * sizeof(Gene) +
         (length + 2 * dated::most_breakpoints(problem.size())) * sizeof(Number);
}

/// The jobs on the current device, and scratch memory for up to `rows` rows at once.
template <class Number>
class DatedDeviceProblem {
 public:
  DatedDeviceProblem(const DatedProblem& problem, bool sorts, std::size_t rows,
                     std::size_t most_bytes)
      : jobs_(problem.size()) {
    const std::size_t length = problem.row_length();
    const std::size_t marks = dated::most_marks(problem.size(), problem.machines());
    const std::size_t points = dated::most_breakpoints(problem.size());
    const std::size_t bytes_each = scratch_bytes_each<Number>(problem);
    const std::uint32_t threads =
        round_up(std::clamp<std::size_t>(most_bytes / bytes_each, 1, rows), kWarpThreads);
    rows_.reserve(threads * length);
    marks_.reserve(threads * marks);
    ends_.reserve(threads * length);
    points_.reserve(threads * points);
    context_ = {jobs_.data(),
                static_cast<std::uint32_t>(problem.size()),
                static_cast<std::uint32_t>(length),
                row_stride(length),
                sorts,
                threads,
                rows_.data(),
                marks_.data(),
                ends_.data(),
                points_.data()};

    const std::vector<dated::PackedJob<Number>> packed = dated::pack_jobs<Number>(problem);
    const Stream stream;
    stream.upload(jobs_.data(), packed.data(), packed.size());
    stream.wait();
  }

  void breed(const PoolView& pool, const ga::Draws& draws, ga::Range children,
             cudaStream_t stream) const {
    launch_dated_breed(context_, pool, draws, children, stream);
  }

  /// Launches on different streams would share the scratch memory, so they take turns.
  void evaluate(const DeviceBatch& batch, std::uint64_t* bad_row, cudaStream_t stream) {
    scratch_free_.precede(stream);
    launch_dated_evaluate(context_, batch, bad_row, stream);
    scratch_free_.record(stream);
  }

 private:
  DeviceArray<dated::PackedJob<Number>> jobs_;
  DeviceArray<Gene> rows_;
  DeviceArray<Gene> marks_;
  DeviceArray<Number> ends_;
  DeviceArray<dated::Breakpoint<Number>> points_;
  DatedContext<Number> context_{};
  Event scratch_free_;
};

template <class Number>
class DatedModel final : public Model {
 public:
  explicit DatedModel(const DatedProblem& problem) : problem_(problem) {}

  [[nodiscard]] std::size_t row_length() const override { return problem_.row_length(); }
  [[nodiscard]] double fitness_factor() const override { return dated::kFitnessFactor; }
  [[nodiscard]] std::uint32_t early_count(const ga::Batch& /*batch*/,
                                          std::size_t /*i*/) const override {
    return 0;
  }

  [[nodiscard]] std::size_t scratch_bytes(std::uint32_t population,
                                          const Card& card) const override {
    const std::size_t rows = std::min(population, card.multiprocessors * card.threads);
    return std::min(rows * scratch_bytes_each<Number>(problem_), kMostScratchBytes);
  }

  [[nodiscard]] BreedLaunch breeder(const ga::PopulationSpec& spec,
                                    const Card& card) const override {
    const std::size_t rows = std::min(spec.size, card.multiprocessors * card.threads);
    return std::bind_front(&OnDevice::breed,
                           std::make_shared<OnDevice>(problem_, spec.ga.rules.v_shape, rows,
                                                      kMostScratchBytes / spec.local_islands));
  }
  [[nodiscard]] EvaluateLaunch evaluator(const EvaluationRules& rules,
                                         const Card& card) const override {
    const std::size_t rows = std::size_t{card.multiprocessors} * card.threads;
    return std::bind_front(
        &OnDevice::evaluate,
        std::make_shared<OnDevice>(problem_, rules.v_shape, rows, kMostScratchBytes));
  }

 private:
  using OnDevice = DatedDeviceProblem<Number>;

  const DatedProblem& problem_;
};

}  // namespace

std::shared_ptr<const Model> model_of(const DatedProblem& problem) {
  if (dated::fits_32_bits(problem)) return std::make_shared<DatedModel<std::int32_t>>(problem);
  return std::make_shared<DatedModel<std::int64_t>>(problem);
}

}  // namespace mega::cuda
