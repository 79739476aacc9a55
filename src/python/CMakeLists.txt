find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS convert.cpp module.cpp)
target_link_libraries(_core PRIVATE mega_experiment)
if(MEGA_HAS_CUDA)
  target_sources(_core PRIVATE device.cpp)
  target_compile_definitions(_core PRIVATE MEGA_WITH_CUDA)
endif()
# Keeps our CUDA runtime apart from that of PyTorch or CuPy in the same process.
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)

if(MEGA_PYTHON)
  target_link_libraries(_core PRIVATE ${MEGA_CUDA_RUNTIME})
  install(TARGETS _core LIBRARY DESTINATION mega_gpu)
else()
  target_link_libraries(_core PRIVATE ptx_sim_runtime)
  set_target_properties(_core PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
