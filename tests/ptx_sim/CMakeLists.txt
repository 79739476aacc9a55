add_library(ptx_sim STATIC arithmetic.cpp banks.cpp block.cpp collectives.cpp device.cpp device_memory.cpp
  hazards.cpp memory_access.cpp opcodes.cpp parser.cpp streams.cpp tokens.cpp)
target_link_libraries(ptx_sim PUBLIC mega_options)

# It stays in this folder of the build, where only the simulated programs look for it.
add_library(ptx_sim_driver SHARED driver.cpp)
set_target_properties(ptx_sim_driver PROPERTIES OUTPUT_NAME cuda SOVERSION 1)
target_link_libraries(ptx_sim_driver PRIVATE mega_options)
target_include_directories(ptx_sim_driver SYSTEM PUBLIC ${CMAKE_CUDA_TOOLKIT_INCLUDE_DIRECTORIES})

# Objects, so that they take the CUDA runtime's place wherever they stand on the link line.
add_library(ptx_sim_runtime OBJECT
  fatbin.cpp runtime_device.cpp runtime_launch.cpp runtime_memory.cpp runtime_nvtx.cpp
  runtime_streams.cpp)
target_link_libraries(ptx_sim_runtime PUBLIC ptx_sim ptx_sim_driver)
set_target_properties(ptx_sim ptx_sim_runtime PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

if(MEGA_CLI)
  add_executable(mega_gpu_sim)
  target_link_libraries(mega_gpu_sim PRIVATE mega_cli ptx_sim_runtime)
endif()
