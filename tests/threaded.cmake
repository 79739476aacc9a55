# The tests of all that has threads, for ThreadSanitizer: the exact solver's workers, the CPU back
# end's loops, sweeps, signals, ranks, and Python's worker.
add_custom_target(threaded DEPENDS solver_tests mega_gpu _core)
add_test(NAME threaded_solver COMMAND solver_tests --gtest_brief=1
  --gtest_filter=*Threads*:Workers.*:*AStopAtAnyGain*:*ThousandsOfJobs*:Islands.*)

set(pytest -B -m pytest -q -rs)
add_test(NAME threaded_cli WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli
  COMMAND ${MEGA_TEST_PYTHON} ${pytest} test_sweeps.py test_nothing_lost.py test_mpi.py)
set_tests_properties(threaded_cli PROPERTIES ENVIRONMENT MEGA_BUILD_DIR=${PROJECT_BINARY_DIR})
if(TARGET mpi_without_threads)
  add_dependencies(threaded mpi_without_threads)
endif()

# The interpreter is not instrumented, so the runtime has to be loaded before it.
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libtsan.so
                OUTPUT_VARIABLE runtime OUTPUT_STRIP_TRAILING_WHITESPACE)
add_test(NAME threaded_python WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/python
  COMMAND ${Python_EXECUTABLE} ${pytest} test_package.py test_solve.py -k "thread or progress or ctrl")
set_tests_properties(threaded_python PROPERTIES
  ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;LD_PRELOAD=${runtime}")
