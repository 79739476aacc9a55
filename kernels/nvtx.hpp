#pragma once

#include <nvtx3/nvToolsExt.h>

namespace mega::cuda {

/// Names a scope on a profiler's timeline. With no profiler attached it does nothing.
class NvtxRange {
 public:
  explicit NvtxRange(const char* name) { nvtxRangePushA(name); }
  NvtxRange(const NvtxRange&) = delete;
  NvtxRange& operator=(const NvtxRange&) = delete;
  ~NvtxRange() { nvtxRangePop(); }
};

}  // namespace mega::cuda
