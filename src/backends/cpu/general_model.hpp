#pragma once

#include <memory>
#include <string>
#include <utility>

#include "backends/cpu/general_engine.hpp"
#include "backends/cpu/row_engine.hpp"
#include "ga/batch.hpp"

namespace mega::cpu {

/// See CommonDueDateModel for what its members mean.
template <class Steps>
class GeneralModel {
 public:
  using Engine = GeneralEngine<Steps>;
  static constexpr std::size_t kLeastTaskRows = 32;

  explicit GeneralModel(const GeneralProblem& problem)
      : tables_(problem),
        length_(static_cast<unsigned>(problem.row_length())),
        fits_lanes_(Engine::kMayHaveLanes && fits_lanes(problem)) {}

  [[nodiscard]] std::string instructions() const {
    return fits_lanes_ ? instruction_set() : "scalar";
  }
  [[nodiscard]] std::size_t row_length() const { return length_; }
  [[nodiscard]] std::size_t work_per_row() const { return ga::kNanosecondsPerJob * length_; }
  [[nodiscard]] static double fitness_factor() { return ga::kFitnessFactor; }
  [[nodiscard]] std::unique_ptr<Engine> make_engine(const EvaluationRules& rules) const {
    std::unique_ptr<LaneEvaluator> lanes;
    if constexpr (Engine::kMayHaveLanes) {
      if (fits_lanes_) lanes = make_lane_evaluator(tables_.jobs, length_);
    }
    return std::make_unique<Engine>(tables_, length_, rules.v_shape, std::move(lanes));
  }
  [[nodiscard]] static std::uint32_t early_count(const ga::Batch& /*batch*/, std::size_t /*i*/) {
    return 0;
  }
  static void make_admissible(Engine& engine) { engine.leave_barred_machines(); }

  template <class Done>
  static bool evaluate(Engine& engine, std::size_t number, const Gene* row, bool trusted,
                       const Done& done) {
    return engine.add(number, row, trusted, done);
  }
  template <class Done>
  static void breed(Engine& engine, const Parentage& from, const Done& done) {
    engine.add(from, done);
  }
  template <class Done>
  static void finish(Engine& engine, const Done& done) {
    engine.finish(done);
  }

 private:
  typename Steps::Tables tables_;
  unsigned length_;
  bool fits_lanes_;
};

}  // namespace mega::cpu
