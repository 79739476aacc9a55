#pragma once

#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "backends/cpu/general_engine.hpp"
#include "backends/cpu/row_engine.hpp"
#include "ga/batch.hpp"

namespace mega::cpu {

/// See CommonDueDateModel for what its members mean.
template <class Number>
class DatedModel {
 public:
  using Engine = DatedEngine<Number>;
  static constexpr std::size_t kLeastTaskRows = 32;

  explicit DatedModel(const DatedProblem& problem)
      : jobs_(dated::pack_jobs<Number>(problem)),
        length_(static_cast<unsigned>(problem.row_length())),
        fits_lanes_(fits_lanes(problem)) {}

  [[nodiscard]] std::string instructions() const {
    return fits_lanes_ ? instruction_set() : "scalar";
  }
  [[nodiscard]] std::size_t row_length() const { return length_; }
  [[nodiscard]] std::size_t work_per_row() const { return dated::kNanosecondsPerJob * length_; }
  [[nodiscard]] static double fitness_factor() { return dated::kFitnessFactor; }
  [[nodiscard]] std::unique_ptr<Engine> make_engine(const EvaluationRules& rules) const {
    std::unique_ptr<LaneEvaluator> lanes;
    if constexpr (std::is_same_v<Number, std::int32_t>) {
      if (fits_lanes_) lanes = make_lane_evaluator(jobs_, length_);
    }
    return std::make_unique<Engine>(jobs_, length_, rules.v_shape, std::move(lanes));
  }
  [[nodiscard]] static std::uint32_t early_count(const ga::Batch& /*batch*/, std::size_t /*i*/) {
    return 0;
  }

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
  std::vector<dated::PackedJob<Number>> jobs_;
  unsigned length_;
  bool fits_lanes_;
};

}  // namespace mega::cpu
