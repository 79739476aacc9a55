# One static library a layer. The links below are the only way that dependencies point.
function(mega_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "FOLDERS;NEEDS")
  list(TRANSFORM layer_FOLDERS APPEND /*.cpp)
  file(GLOB sources CONFIGURE_DEPENDS ${layer_FOLDERS})
  add_library(mega_${name} STATIC ${sources})
  list(TRANSFORM layer_NEEDS PREPEND mega_)
  target_link_libraries(mega_${name} PUBLIC mega_options ${layer_NEEDS})
endfunction()

mega_layer(problem FOLDERS problem)
mega_layer(system FOLDERS system NEEDS vectors)
mega_layer(ga FOLDERS ga NEEDS problem)
mega_layer(exact FOLDERS exact NEEDS problem)
mega_layer(backends FOLDERS backends backends/cpu backends/reference NEEDS problem system)
mega_layer(solver FOLDERS solver NEEDS backends exact ga)

if(MEGA_HAS_CUDA)
  target_link_libraries(mega_backends PUBLIC mega_kernels)
  set_source_files_properties(backends/no_cuda.cpp PROPERTIES HEADER_FILE_ONLY ON)
endif()
set_source_files_properties(backends/cpu/row_engine.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The public library: the solver's objects, with all that they need linked in or hidden.
add_library(mega SHARED $<TARGET_OBJECTS:mega_solver> $<TARGET_OBJECTS:mega_problem>)
add_library(mega::mega ALIAS mega)
target_link_libraries(mega PRIVATE mega_solver ${MEGA_CUDA_RUNTIME})
# Keeps our CUDA runtime and our internals apart from a consumer's.
target_link_options(mega PRIVATE LINKER:--exclude-libs,ALL)
target_include_directories(mega INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(mega INTERFACE cxx_std_20)
set_target_properties(mega PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

if(MEGA_CLI OR MEGA_PYTHON OR MEGA_TESTS)
  mega_layer(io FOLDERS io NEEDS solver)
  mega_layer(experiment FOLDERS experiment NEEDS io)
  target_link_libraries(mega_io PUBLIC nlohmann_json::nlohmann_json)
  # The JSON header takes longer to compile than any one of these files.
  set_target_properties(mega_io mega_experiment PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12)
endif()

if(MEGA_CLI)
  file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
  add_library(mega_cli OBJECT ${cli_sources})
  target_link_libraries(mega_cli PUBLIC mega_experiment ${CMAKE_DL_LIBS})
  target_include_directories(mega_cli SYSTEM PRIVATE ${MEGA_CLI11_DIR})
  file(RELATIVE_PATH to_plugin /${CMAKE_INSTALL_BINDIR} /${MEGA_PLUGIN_DIR})
  target_compile_definitions(mega_cli PRIVATE MEGA_PLUGIN_FROM_PROGRAM="${to_plugin}")
  set_target_properties(mega_cli PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

  add_executable(mega_gpu)
  target_link_libraries(mega_gpu PRIVATE mega_cli ${MEGA_CUDA_RUNTIME})
  if(MPI_CXX_FOUND)
    add_library(mega_mpi MODULE mpi/mpi_cluster.cpp)
    target_link_libraries(mega_mpi PRIVATE mega_options MPI::MPI_CXX)
    set_target_properties(mega_mpi PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
    add_dependencies(mega_gpu mega_mpi)
  endif()
endif()

if(MEGA_PYTHON)
  add_subdirectory(python)
endif()
