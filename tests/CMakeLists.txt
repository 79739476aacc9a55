add_library(mega_test_support INTERFACE)
target_include_directories(mega_test_support INTERFACE .)

find_package(GTest QUIET)
if(NOT GTest_FOUND OR NOT TARGET GTest::gmock)
  message(STATUS "mega_gpu: no GoogleTest with GoogleMock, so the tests are not built")
  return()
endif()

# mega_test(name SOURCES … LINK …). Each program is one CTest test; GoogleTest lists the cases.
function(mega_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" "SOURCES;LINK")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${test_SOURCES})
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE ${test_LINK} mega_test_support GTest::gmock GTest::gtest_main)
  target_compile_definitions(${name} PRIVATE MEGA_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O1>)  # The tests' own code is not hot.
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
endfunction()

mega_test(solver_tests SOURCES model/*.cpp timing/*.cpp ga/*.cpp search/*.cpp exact/*.cpp
  solver/*.cpp system/*.cpp
  LINK mega_solver ${MEGA_CUDA_RUNTIME})
set(parity parity/parity_test.cpp parity/general_parity_test.cpp)
if(MEGA_HAS_CUDA)
  list(APPEND parity parity/device_arrays_test.cpp parity/memetic_parity_test.cpp)
endif()
mega_test(parity_tests SOURCES ${parity} parity/real_machine.cpp
  LINK mega_solver ${MEGA_CUDA_RUNTIME})

if(MEGA_HAS_CUDA)
  add_subdirectory(ptx_sim)
  mega_test(simulator_tests SOURCES ptx_sim/tests/*.cpp LINK ptx_sim_runtime)
  mega_test(parity_tests_sim SOURCES ${parity} parity/simulator.cpp kernels/*.cpp
    LINK mega_solver ptx_sim_runtime)
  set_tests_properties(parity_tests_sim PROPERTIES COST 90)  # The long ones start first.
endif()

mega_test(file_tests SOURCES io/*.cpp experiment/*.cpp LINK mega_experiment ${MEGA_CUDA_RUNTIME})

if(TARGET mega_mpi)
  add_library(mpi_without_threads MODULE mpi/without_threads.cpp)
  target_link_libraries(mpi_without_threads PRIVATE MPI::MPI_CXX)
  set_target_properties(mpi_without_threads PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

if(MEGA_CLI)
  # Debian's own interpreter is the one that its python3-pytest serves.
  find_program(MEGA_TEST_PYTHON python3 HINTS /usr/bin)
  add_test(NAME cli_tests COMMAND ${MEGA_TEST_PYTHON} -B -m pytest -q -rs ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  set_tests_properties(cli_tests PROPERTIES ENVIRONMENT MEGA_BUILD_DIR=${PROJECT_BINARY_DIR} COST 100)
endif()

if(MEGA_PYTHON)
  find_package(Python REQUIRED COMPONENTS Interpreter)
  # python_test(name package_folder files…)
  function(python_test name package)
    list(TRANSFORM ARGN PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/python/)
    add_test(NAME ${name} COMMAND ${Python_EXECUTABLE} -B -m pytest -q -rs ${ARGN})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/${package})
  endfunction()
  python_test(python_tests python test_package.py test_plant.py test_plant_frames.py test_solve.py)
  if(MEGA_HAS_CUDA)
    python_test(python_tests_sim python-sim test_device_arrays.py)
    set_property(TEST python_tests_sim APPEND PROPERTY ENVIRONMENT MEGA_SIM_DEVICES=2)
  endif()
endif()

if(MEGA_SANITIZE STREQUAL thread)
  include(threaded.cmake)
elseif(MEGA_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  add_subdirectory(fuzz)
endif()
