// Stands in for a profiler, through the hook that NVTX gives to statically linked tools.

#define NVTX_NO_IMPL
#include <nvtx3/nvToolsExt.h>

#include "runtime.hpp"

namespace ptx_sim {
namespace {

int push_range(const char* name) {
  const std::lock_guard lock(runtime_mutex());
  ++runtime_device().nvtx_ranges[name];
  return 0;
}

int attach(NvtxGetExportTableFunc_t export_table) {
  NvtxFunctionTable functions = nullptr;
  unsigned count = 0;
  static_cast<const NvtxExportTableCallbacks*>(export_table(NVTX_ETID_CALLBACKS))
      ->GetModuleFunctionTable(NVTX_CB_MODULE_CORE, &functions, &count);
  *functions[NVTX_CBID_CORE_RangePushA] = reinterpret_cast<NvtxFunctionPointer>(push_range);
  return 1;
}

}  // namespace
}  // namespace ptx_sim

extern "C" {
NvtxInitializeInjectionNvtxFunc_t InitializeInjectionNvtx2_fnptr = ptx_sim::attach;
}
