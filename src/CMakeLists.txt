# Each library is compiled as one unit, since headers and their templates take longer than most
# files. tools/check_layers.py checks the direction of includes among its folders. OPTIMISE is for
# code that gains nothing from -O3.
function(mega_library name)
  cmake_parse_arguments(PARSE_ARGV 1 library "" OPTIMISE "FOLDERS;NEEDS")
  list(TRANSFORM library_FOLDERS APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${library_FOLDERS})
  add_library(mega_${name} STATIC ${sources})
  list(TRANSFORM library_NEEDS PREPEND mega_)
  target_link_libraries(mega_${name} PUBLIC mega_options ${library_NEEDS})
  target_compile_options(mega_${name} PRIVATE $<$<CONFIG:Release>:${library_OPTIMISE}>)
  set_target_properties(mega_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()

mega_library(core FOLDERS model system timing ga NEEDS vectors)
mega_library(search FOLDERS search NEEDS core)
mega_library(exact FOLDERS exact NEEDS search)
mega_library(backends FOLDERS backends NEEDS search)
mega_library(solver FOLDERS solver NEEDS backends exact OPTIMISE -O2)

# Highway includes these once for each instruction set.
set_source_files_properties(backends/cpu/row_engine.cpp backends/cpu/lane_evaluator.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_DEFINITIONS "${MEGA_VECTOR_DEFINITIONS}")
# It is slow to compile, so it gets a core of its own.
set_source_files_properties(backends/cpu/small_evaluator.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_definitions(mega_solver PRIVATE MEGA_VERSION="${PROJECT_VERSION}")

if(MEGA_HAS_CUDA)
  target_link_libraries(mega_backends PUBLIC mega_kernels)
  set_source_files_properties(backends/no_cuda.cpp PROPERTIES HEADER_FILE_ONLY ON)
endif()

# The public library: the solver's objects, with all that they need linked in or hidden.
add_library(mega SHARED $<TARGET_OBJECTS:mega_solver> $<TARGET_OBJECTS:mega_core>)
add_library(mega::mega ALIAS mega)
target_link_libraries(mega PRIVATE mega_solver ${MEGA_CUDA_RUNTIME})
# Keeps our CUDA runtime and our internals apart from a consumer's.
target_link_options(mega PRIVATE LINKER:--exclude-libs,ALL)
target_include_directories(mega INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(mega INTERFACE cxx_std_20)
set_target_properties(mega PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

if(MEGA_CLI OR MEGA_PYTHON OR MEGA_TESTS)
  mega_library(text FOLDERS io/text io/calendar NEEDS core OPTIMISE -O2)
  target_link_libraries(mega_text PUBLIC nlohmann_json::nlohmann_json)
  mega_library(experiment FOLDERS io/workbook io/input io/config io/output io/checkpoint experiment
    NEEDS text solver workbook_libraries OPTIMISE -O1)
endif()

if(MEGA_CLI)
  file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
  add_library(mega_cli OBJECT ${cli_sources})
  target_link_libraries(mega_cli PUBLIC mega_experiment ${CMAKE_DL_LIBS})
  target_include_directories(mega_cli SYSTEM PRIVATE ${MEGA_CLI11_DIR})
  file(RELATIVE_PATH to_plugin /${CMAKE_INSTALL_BINDIR} /${MEGA_PLUGIN_DIR})
  target_compile_definitions(mega_cli PRIVATE MEGA_PLUGIN_FROM_PROGRAM="${to_plugin}")
  target_compile_options(mega_cli PRIVATE $<$<CONFIG:Release>:-O1>)
  set_target_properties(mega_cli PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

  add_executable(mega_gpu)
  target_link_libraries(mega_gpu PRIVATE mega_cli ${MEGA_CUDA_RUNTIME})
  function(mega_mpi_plugin name library)
    add_library(${name} MODULE mpi/mpi_cluster.cpp)
    target_link_libraries(${name} PRIVATE mega_options ${library})
    target_compile_definitions(${name} PRIVATE MPICH_SKIP_MPICXX)
    set_target_properties(${name} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
    add_dependencies(mega_gpu ${name})
  endfunction()
  if(MPI_CXX_FOUND)
    mega_mpi_plugin(mega_mpi MPI::MPI_CXX)
  endif()
  if(TARGET PkgConfig::MPICH)
    mega_mpi_plugin(mega_mpich PkgConfig::MPICH)
  endif()
endif()

if(MEGA_PYTHON)
  add_subdirectory(python)
endif()
