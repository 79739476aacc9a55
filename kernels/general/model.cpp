#include <algorithm>
#include <vector>

#include "device_tables.hpp"
#include "general/team_plan.hpp"
#include "model.hpp"

namespace mega::cuda {
namespace {

/// For a run or an evaluator. Long rows get fewer teams instead of more memory.
constexpr std::size_t kMostScratchBytes = std::size_t{256} << 20;

/// A problem's tables on the host, as GeneralContext wants them.
template <class Steps>
struct RowTables {
  explicit RowTables(const GeneralProblem& problem) : steps(problem) {
    steps.jobs.resize(problem.row_length() + 1);
  }

  Steps operator()(const auto& place) const { return steps.view(place); }

  typename Steps::Tables steps;
};

/// The problem on the current device, and scratch memory if its rows do not fit shared memory.
template <class Steps>
class GeneralDeviceProblem {
 public:
  GeneralDeviceProblem(const GeneralProblem& problem, const RowTables<Steps>& tables,
                       const TeamPlan& plan, bool sorts, std::uint32_t slice)
      : scratch_(scratch_bytes_of(plan)), slice_(slice) {
    const Steps steps = tables_.upload(tables);
    const auto length = static_cast<std::uint32_t>(problem.row_length());
    context_ = {
        steps,  tables_.data(),     scratch_.data(), static_cast<std::uint32_t>(problem.size()),
        length, row_stride(length), sorts,           plan};
  }

  static std::size_t scratch_bytes_of(const TeamPlan& plan) {
    return plan.scratch_in_shared ? 0 : std::size_t{plan.most_blocks} * plan.scratch_bytes;
  }

  void breed(const PoolView& pool, const ga::Draws& draws, ga::Range children,
             cudaStream_t stream) const {
    context_.launch_breed(pool, draws, children, stream);
  }

  void evaluate(const DeviceBatch& batch, std::uint64_t* bad_row, cudaStream_t stream) {
    // Launches on different streams would share the scratch memory, so they take turns.
    if (scratch_.size() > 0) scratch_free_.precede(stream);
    const auto count = static_cast<std::uint32_t>(batch.count);
    for (ga::Range rows{0, 0}; rows.end() < count;) {
      rows = {rows.end(), std::min(slice_, count - rows.end())};
      context_.launch_evaluate(batch, rows, bad_row, stream);
    }
    if (scratch_.size() > 0) scratch_free_.record(stream);
  }

 private:
  DeviceTables tables_;
  DeviceArray<std::byte> scratch_;
  std::uint32_t slice_;
  GeneralContext<Steps> context_{};
  Event scratch_free_;
};

class GeneralModel final : public Model {
 public:
  explicit GeneralModel(const GeneralProblem& problem) : problem_(problem) {}

  [[nodiscard]] std::size_t row_length() const override { return problem_.row_length(); }
  [[nodiscard]] double fitness_factor() const override { return ga::kFitnessFactor; }
  [[nodiscard]] std::uint32_t early_count(const ga::Batch& /*batch*/,
                                          std::size_t /*i*/) const override {
    return 0;
  }

  // A position takes up to 100 warp instructions, so that is 50 million for a multiprocessor.
  [[nodiscard]] std::uint32_t slice(const Card& card) const override {
    return static_cast<std::uint32_t>(2 * card.multiprocessors * (250'000 / (row_length() + 100)));
  }

  [[nodiscard]] std::size_t rows_to_fill(const Card& card) const override {
    return std::size_t{card.multiprocessors} * kMostBlockThreads / ga::kMostExchanges;
  }

  [[nodiscard]] std::size_t scratch_bytes(std::uint32_t population,
                                          const Card& card) const override {
    return with_plan(card, population, kMostScratchBytes,
                     []<class Steps>(const RowTables<Steps>& /*tables*/, const TeamPlan& plan) {
                       return GeneralDeviceProblem<Steps>::scratch_bytes_of(plan);
                     });
  }

  [[nodiscard]] BreedLaunch breeder(const ga::PopulationSpec& spec,
                                    const Card& card) const override {
    return with_plan(
        card, spec.size, kMostScratchBytes / spec.local_islands,
        [&]<class Steps>(const RowTables<Steps>& tables, const TeamPlan& plan) {
          using OnDevice = GeneralDeviceProblem<Steps>;
          return BreedLaunch(std::bind_front(
              &OnDevice::breed, std::make_shared<OnDevice>(problem_, tables, plan,
                                                           spec.ga.rules.v_shape, slice(card))));
        });
  }

  [[nodiscard]] EvaluateLaunch evaluator(const EvaluationRules& rules,
                                         const Card& card) const override {
    return with_plan(
        card, slice(card), kMostScratchBytes,
        [&]<class Steps>(const RowTables<Steps>& tables, const TeamPlan& plan) {
          using OnDevice = GeneralDeviceProblem<Steps>;
          return EvaluateLaunch(std::bind_front(
              &OnDevice::evaluate,
              std::make_shared<OnDevice>(problem_, tables, plan, rules.v_shape, slice(card))));
        });
  }

 private:
  using Wide = timing::Plant<std::int64_t>;

  /// Returns use(tables, plan) for the narrowest policy that suits the problem and the card.
  template <class Use, class Result = std::invoke_result_t<Use, const RowTables<Wide>&, TeamPlan>>
  [[nodiscard]] Result with_plan(const Card& card, std::size_t rows, std::size_t most_bytes,
                                 const Use& use) const {
    const auto with = [&]<class Steps>(std::type_identity<Steps>) -> std::optional<Result> {
      const RowTables<Steps> tables(problem_);
      const TeamSizes sizes{kGeneralTeam<Steps>, sizeof(typename Steps::Number),
                            kHasEndRanges<Steps>,
                            kInShared<Steps> ? DeviceTables::bytes_of(tables) : 0};
      const std::optional<TeamPlan> plan = plan_teams(problem_, sizes, card, rows, most_bytes);
      return plan ? std::optional(use(tables, *plan)) : std::nullopt;
    };
    std::optional<Result> result;
    if (suits_narrow_kernels(problem_)) {
      const auto has_due_date_alone = [](const GeneralJob& job) {
        return job.release == 0 && job.due_from == job.due;
      };
      if (is_plant(problem_)) {
        result = with(std::type_identity<timing::Plant<std::int32_t>>());
      } else if (std::ranges::all_of(problem_.jobs(), has_due_date_alone)) {
        result = with(std::type_identity<DueDates>());
      } else {
        result = with(std::type_identity<timing::IdenticalMachines<std::int32_t>>());
      }
    }
    if (!result) result = with(std::type_identity<Wide>());
    return std::move(result).value();
  }

  const GeneralProblem& problem_;
};

}  // namespace

std::shared_ptr<const Model> model_of(const GeneralProblem& problem) {
  return std::make_shared<GeneralModel>(problem);
}

}  // namespace mega::cuda
