add_library(ptx_sim STATIC arithmetic.cpp banks.cpp block.cpp collectives.cpp device.cpp device_memory.cpp
  hazards.cpp memory_access.cpp opcodes.cpp parser.cpp streams.cpp tokens.cpp)
target_link_libraries(ptx_sim PUBLIC mega_options)

# Objects, so that they take the CUDA runtime's place wherever they stand on the link line.
add_library(ptx_sim_runtime OBJECT
  fatbin.cpp runtime_device.cpp runtime_launch.cpp runtime_memory.cpp runtime_nvtx.cpp
  runtime_streams.cpp)
target_link_libraries(ptx_sim_runtime PUBLIC ptx_sim)
target_include_directories(ptx_sim_runtime SYSTEM PUBLIC ${CMAKE_CUDA_TOOLKIT_INCLUDE_DIRECTORIES})

if(MEGA_CLI)
  add_executable(mega_gpu_sim)
  target_link_libraries(mega_gpu_sim PRIVATE mega_cli ptx_sim_runtime)
endif()
