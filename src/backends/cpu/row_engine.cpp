// Highway compiles this file for every instruction set, and dispatches at run time.

#include "backends/cpu/row_engine.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "backends/cpu/row_engine.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <hwy/highway.h>

#include "backends/cpu/byte_filter-inl.hpp"
#include "backends/cpu/lane_filter-inl.hpp"
#include "backends/cpu/vector_engine-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mega::cpu::HWY_NAMESPACE {

/// Leaves the paper's evaluation to the tables, and keeps the vector code for the rest.
template <class Engine>
class SmallEngine final : public Engine {
 public:
  template <class Chunks>
  SmallEngine(const Tables& tables, const Chunks& chunks)
      : Engine(tables, chunks, {}), small_(tables) {}

  Score evaluate(const Gene* row) override { return small_.evaluate(row, this->result()); }
  [[nodiscard]] const SmallEvaluator* small_evaluator() const override { return &small_; }

 private:
  SmallEvaluator small_;
};

template <class Lane>
std::unique_ptr<RowEngine> engine_with(const Tables& tables, const ChunkTable<Lane>& chunks,
                                       const EvaluationRules& rules) {
  const auto with = [&]<class Filter>(std::type_identity<Filter>) -> std::unique_ptr<RowEngine> {
    return std::make_unique<VectorEngine<Filter, Lane>>(tables, chunks, rules);
  };
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  if (tables.n <= RegisterSet::kCapacity)
    return with(std::type_identity<LaneFilter<RegisterSet>>());
  return with(std::type_identity<LaneFilter<GatheredSet>>());
#else
  using Smallest = ByteFilter<ShuffledSet<2>>;
  if (SmallEvaluator::suits(tables) && rules.v_shape &&
      rules.start_rule == StartRule::kAlgorithm1) {
    return std::make_unique<SmallEngine<VectorEngine<Smallest, Lane>>>(tables, chunks);
  }
  if (tables.n <= ShuffledSet<2>::kCapacity) return with(std::type_identity<Smallest>());
  if (tables.n <= ShuffledSet<4>::kCapacity)
    return with(std::type_identity<ByteFilter<ShuffledSet<4>>>());
  if (tables.n <= ShuffledSet<8>::kCapacity)
    return with(std::type_identity<ByteFilter<ShuffledSet<8>>>());
  return with(std::type_identity<ByteFilter<LoadedSet>>());
#endif
}

std::unique_ptr<RowEngine> make_engine(const Tables& tables, const EvaluationRules& rules) {
  return std::visit([&](const auto& chunks) { return engine_with(tables, chunks, rules); },
                    tables.chunks);
}

std::int64_t target() { return HWY_TARGET; }

}  // namespace mega::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mega::cpu {

HWY_EXPORT(make_engine);
HWY_EXPORT(target);

std::unique_ptr<RowEngine> make_row_engine(const Tables& tables, const EvaluationRules& rules) {
  return HWY_DYNAMIC_DISPATCH(make_engine)(tables, rules);
}

std::string instruction_set() {
  const std::int64_t chosen = HWY_DYNAMIC_DISPATCH(target)();
  if (chosen == HWY_AVX3_DL) return "AVX-512 VBMI2";
  return chosen == HWY_AVX3 ? "AVX-512" : hwy::TargetName(chosen);
}

bool has_vector_unit() { return HWY_DYNAMIC_DISPATCH(target)() != HWY_EMU128; }

}  // namespace mega::cpu
#endif
