find_package(benchmark QUIET)

add_executable(bench_exact exact.cpp)
target_link_libraries(bench_exact PRIVATE mega_solver mega_test_support ${MEGA_CUDA_RUNTIME})

add_executable(bench_workers workers.cpp)
target_link_libraries(bench_workers PRIVATE mega_experiment ${MEGA_CUDA_RUNTIME})

add_library(search OBJECT search.cpp)
target_link_libraries(search PUBLIC mega_solver mega_test_support)
add_executable(bench_search)
target_link_libraries(bench_search PRIVATE search ${MEGA_CUDA_RUNTIME})

if(benchmark_FOUND)
  add_library(throughput OBJECT throughput.cpp)
  target_link_libraries(throughput PUBLIC mega_solver mega_test_support benchmark::benchmark)
  target_compile_definitions(throughput PRIVATE $<$<BOOL:${MEGA_HAS_CUDA}>:MEGA_WITH_CUDA>)
  add_executable(bench_throughput)
  target_link_libraries(bench_throughput PRIVATE throughput ${MEGA_CUDA_RUNTIME})
endif()

if(TARGET ptx_sim_runtime)
  add_executable(bench_kernel_counts kernel_counts.cpp)
  target_link_libraries(bench_kernel_counts PRIVATE mega_solver mega_test_support ptx_sim_runtime)
  # These are only for the test of tools/gpu_report.sh: their times mean nothing.
  add_executable(bench_search_sim)
  target_link_libraries(bench_search_sim PRIVATE search ptx_sim_runtime)
  if(benchmark_FOUND)
    add_executable(bench_throughput_sim)
    target_link_libraries(bench_throughput_sim PRIVATE throughput ptx_sim_runtime)
  endif()
endif()
