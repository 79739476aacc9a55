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
std::size_t scratch_bytes_each(const GeneralProblem& problem) {
  const std::size_t length = problem.row_length();
  return (length + ga::most_marks(problem.size(), problem.machines())) * sizeof(Gene) +
         (length + 2 * timing::most_breakpoints(problem.size())) * sizeof(Number);
}

/// The problem on the current device, and scratch memory for up to `rows` rows at once.
template <class Steps>
class GeneralDeviceProblem {
  using Number = typename Steps::Number;

 public:
  GeneralDeviceProblem(const GeneralProblem& problem, bool sorts, std::size_t rows,
                       std::size_t most_bytes) {
    const std::size_t length = problem.row_length();
    const std::size_t marks = ga::most_marks(problem.size(), problem.machines());
    const std::size_t points = timing::most_breakpoints(problem.size());
    const std::size_t bytes_each = scratch_bytes_each<Number>(problem);
    const std::uint32_t threads =
        round_up(std::clamp<std::size_t>(most_bytes / bytes_each, 1, rows), kWarpThreads);
    rows_.reserve(threads * length);
    marks_.reserve(threads * marks);
    ends_.reserve(threads * length);
    points_.reserve(threads * points);

    const Stream stream;
    const auto upload = [&]<class T>(const std::vector<T>& table) {
      std::byte* const bytes = tables_.emplace_back(table.size() * sizeof(T)).data();
      stream.upload(reinterpret_cast<T*>(bytes), table.data(), table.size());
      return reinterpret_cast<const T*>(bytes);
    };
    const typename Steps::Tables tables(problem);
    context_ = {tables.view(upload),
                static_cast<std::uint32_t>(problem.size()),
                static_cast<std::uint32_t>(length),
                row_stride(length),
                sorts,
                threads,
                rows_.data(),
                marks_.data(),
                ends_.data(),
                points_.data()};
    stream.wait();
  }

  void breed(const PoolView& pool, const ga::Draws& draws, ga::Range children,
             cudaStream_t stream) const {
    context_.launch_breed(pool, draws, children, stream);
  }

  /// Launches on different streams would share the scratch memory, so they take turns.
  void evaluate(const DeviceBatch& batch, std::uint64_t* bad_row, cudaStream_t stream) {
    scratch_free_.precede(stream);
    context_.launch_evaluate(batch, bad_row, stream);
    scratch_free_.record(stream);
  }

 private:
  std::vector<DeviceArray<std::byte>> tables_;
  DeviceArray<Gene> rows_;
  DeviceArray<Gene> marks_;
  DeviceArray<Number> ends_;
  DeviceArray<timing::Breakpoint<Number>> points_;
  GeneralContext<Steps> context_{};
  Event scratch_free_;
};

template <class Steps>
class GeneralModel final : public Model {
 public:
  explicit GeneralModel(const GeneralProblem& problem) : problem_(problem) {}

  [[nodiscard]] std::size_t row_length() const override { return problem_.row_length(); }
  [[nodiscard]] double fitness_factor() const override { return ga::kFitnessFactor; }
  [[nodiscard]] std::uint32_t early_count(const ga::Batch& /*batch*/,
                                          std::size_t /*i*/) const override {
    return 0;
  }

  [[nodiscard]] std::size_t scratch_bytes(std::uint32_t population,
                                          const Card& card) const override {
    const std::size_t rows = std::min(population, card.multiprocessors * card.threads);
    return std::min(rows * scratch_bytes_each<typename Steps::Number>(problem_), kMostScratchBytes);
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
  using OnDevice = GeneralDeviceProblem<Steps>;

  const GeneralProblem& problem_;
};

}  // namespace

std::shared_ptr<const Model> model_of(const GeneralProblem& problem) {
  return timing::with_row_steps(problem, [&]<class Steps>(std::type_identity<Steps>) {
    return std::shared_ptr<const Model>(std::make_shared<GeneralModel<Steps>>(problem));
  });
}

}  // namespace mega::cuda
