# The tests of all that has threads, for ThreadSanitizer: the exact solver's workers, the CPU back
# end's loops, sweeps, signals, ranks, and Python's worker.
add_custom_target(threaded DEPENDS solver_tests mega_gpu _core)
add_test(NAME threaded_solver COMMAND solver_tests --gtest_brief=1
  --gtest_filter=Workers.*:*AStopAtAnyGain*:Islands.*)
# All five numbers of cores would take minutes here, so only `solve` gets the largest.
add_test(NAME threaded_many_cores COMMAND solver_tests --gtest_brief=1
  --gtest_filter=ManyCores.*/3:ManyCores.*/8:ManyCores.Solve*/64:ManyCores.Planning*/64)

# cli_test(name pytest_arguments…)
set(pytest -B -m pytest -q -rs)
function(cli_test name)
  add_test(NAME ${name} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli
    COMMAND ${MEGA_TEST_PYTHON} ${pytest} ${ARGN})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT MEGA_BUILD_DIR=${PROJECT_BINARY_DIR})
endfunction()
cli_test(threaded_cli test_sweeps.py test_nothing_lost.py test_many_cores.py
  -k "side_by_side or grid_order or interrupted_sweep or best_so_far or is_stuck")
cli_test(threaded_mpi test_mpi.py test_memetic.py -k "number_of_ranks or signal_to_any or paper")
# MPI's libraries are not instrumented, so their own locks and accesses would look like faults.
set_tests_properties(threaded_mpi PROPERTIES ENVIRONMENT_MODIFICATION
  "TSAN_OPTIONS=string_append: ignore_noninstrumented_modules=1 report_mutex_bugs=0 detect_deadlocks=0")
if(TARGET mpi_without_threads)
  add_dependencies(threaded mpi_without_threads)
endif()

# The interpreter is not instrumented, so the runtime has to be loaded before it. Polars has an
# allocator of its own, which crashes under that, so test_solve.py is left out.
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libtsan.so
                OUTPUT_VARIABLE runtime OUTPUT_STRIP_TRAILING_WHITESPACE)
add_test(NAME threaded_python WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/python
  COMMAND ${Python_EXECUTABLE} ${pytest} test_package.py -k thread)
set_tests_properties(threaded_python PROPERTIES
  ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;LD_PRELOAD=${runtime}")
