# mega_vectors: Highway and oneTBB, and which instruction sets the vector code is compiled for.
set(MEGA_VECTOR_TARGETS all CACHE STRING
    "all, or native: this machine's best instruction set and a portable path")

add_library(mega_vectors INTERFACE)
target_link_libraries(mega_vectors INTERFACE hwy::hwy hwy::hwy_contrib TBB::tbb)
# Highway 1.0 hides its best x86 target, and under GCC 12.2 replaces its emulated 128-bit target
# with a one-lane one for a bug that our code does not meet; the parity suite runs on both.
target_compile_definitions(mega_vectors INTERFACE HWY_WANT_AVX3_DL HWY_BROKEN_EMU128=0)

# On aarch64 it is NEON: the vector code keeps vectors in classes, which SVE's types do not allow.
# SSSE3 without SSE4 is too rare for the time that it takes to compile, and gets the emulation.
set(disabled SVE SVE2 SVE_256 SVE2_128 SSSE3)
if(MEGA_VECTOR_TARGETS STREQUAL native AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  try_run(status compiled SOURCE_FROM_CONTENT best_target.cpp [[
    #include <hwy/targets.h>
    #include <cstdio>
    int main() {
      const auto all = hwy::SupportedTargets();
      std::printf(all & HWY_AVX3_DL ? "AVX3_DL" : all & HWY_AVX3 ? "AVX3" : all & HWY_AVX2 ? "AVX2" : "SSE4");
    }]] LINK_LIBRARIES hwy::hwy RUN_OUTPUT_VARIABLE best NO_CACHE)
  if(compiled AND status EQUAL 0)
    message(STATUS "mega_gpu: vector code for ${best}, and a portable path")
    list(APPEND disabled AVX3_DL AVX3 AVX2 SSE4)
    list(REMOVE_ITEM disabled ${best})
  endif()
elseif(NOT MEGA_VECTOR_TARGETS MATCHES "^(all|native)$")
  message(FATAL_ERROR "MEGA_VECTOR_TARGETS must be all or native, not ${MEGA_VECTOR_TARGETS}")
endif()
list(JOIN disabled |HWY_ disabled)
# Only the files that Highway compiles for each target get these, so the others are not rebuilt.
set(MEGA_VECTOR_DEFINITIONS "HWY_DISABLED_TARGETS=(HWY_${disabled})")
