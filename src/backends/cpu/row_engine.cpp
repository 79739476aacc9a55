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
  explicit SmallEngine(const Tables& tables) : Engine(tables, {}), small_(tables) {}

  Score evaluate(const Gene* row) override { return small_.evaluate(row, this->result()); }
  [[nodiscard]] const SmallEvaluator* small_evaluator() const override { return &small_; }

 private:
  SmallEvaluator small_;
};

template <class Filter>
std::unique_ptr<RowEngine> engine_with(const Tables& tables, const EvaluationRules& rules) {
  return std::make_unique<VectorEngine<Filter>>(tables, rules);
}

/// The same for the filter that a target has for its shortest rows.
template <class Filter>
std::unique_ptr<RowEngine> short_row_engine_with(const Tables& tables,
                                                 const EvaluationRules& rules) {
  if (SmallEvaluator::suits(tables, rules))
    return std::make_unique<SmallEngine<VectorEngine<Filter>>>(tables);
  return engine_with<Filter>(tables, rules);
}

std::unique_ptr<RowEngine> make_engine(const Tables& tables, const EvaluationRules& rules) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  if (tables.n <= RegisterSet::kCapacity)
    return short_row_engine_with<LaneFilter<RegisterSet>>(tables, rules);
  return engine_with<LaneFilter<GatheredSet>>(tables, rules);
#elif HWY_TARGET == HWY_EMU128
  // An emulated shuffle is a loop of loads, so it would gain nothing.
  return short_row_engine_with<ByteFilter<LoadedSet>>(tables, rules);
#else
  if (tables.n <= ShuffledSet<2>::kCapacity)
    return short_row_engine_with<ByteFilter<ShuffledSet<2>>>(tables, rules);
  if (tables.n <= ShuffledSet<4>::kCapacity)
    return engine_with<ByteFilter<ShuffledSet<4>>>(tables, rules);
  if (tables.n <= ShuffledSet<8>::kCapacity)
    return engine_with<ByteFilter<ShuffledSet<8>>>(tables, rules);
  return engine_with<ByteFilter<LoadedSet>>(tables, rules);
#endif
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
  if (chosen == HWY_EMU128 && (hwy::SupportedTargets() & (HWY_SSE4 | HWY_NEON)) != 0)
    return "no vector instructions, since it was built for another processor";
  return chosen == HWY_AVX3 ? "AVX-512" : hwy::TargetName(chosen);
}

bool has_vector_unit() { return HWY_DYNAMIC_DISPATCH(target)() != HWY_EMU128; }

}  // namespace mega::cpu
#endif
