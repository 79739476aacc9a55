find_package(benchmark QUIET)

add_executable(bench_exact exact.cpp)
target_link_libraries(bench_exact PRIVATE mega_solver mega_test_support ${MEGA_CUDA_RUNTIME})

if(benchmark_FOUND)
  add_executable(bench_throughput throughput.cpp)
  target_link_libraries(bench_throughput PRIVATE
    mega_solver mega_test_support benchmark::benchmark ${MEGA_CUDA_RUNTIME})
  target_compile_definitions(bench_throughput PRIVATE $<$<BOOL:${MEGA_HAS_CUDA}>:MEGA_WITH_CUDA>)
endif()

if(TARGET ptx_sim_runtime)
  add_executable(bench_kernel_counts kernel_counts.cpp)
  target_link_libraries(bench_kernel_counts PRIVATE mega_solver mega_test_support ptx_sim_runtime)
endif()
