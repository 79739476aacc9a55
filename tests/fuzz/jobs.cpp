// Any bytes are refused with InputError, or give an instance that can be solved and written out.

#include "fuzz/plan_jobs.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  mega::testing::plan_jobs({data, size}, size);
  return 0;
}
