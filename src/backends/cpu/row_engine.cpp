// The one file that Highway compiles for every instruction set, and dispatches at run time.

#include "backends/cpu/row_engine.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "backends/cpu/row_engine.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <hwy/highway.h>

#include "backends/cpu/vector_engine-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mega::cpu::HWY_NAMESPACE {

template <class Lane>
std::unique_ptr<RowEngine> engine_with(const Tables& tables, const ChunkTable<Lane>& chunks,
                                       const EvaluationRules& rules) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  if (tables.n <= RegisterSet::kCapacity) {
    return std::make_unique<VectorEngine<RegisterSet, Lane>>(tables, chunks, rules);
  }
#endif
  return std::make_unique<VectorEngine<GatheredSet, Lane>>(tables, chunks, rules);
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
