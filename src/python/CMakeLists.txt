find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS convert.cpp module.cpp)
target_link_libraries(_core PRIVATE mega_experiment ${MEGA_CUDA_RUNTIME})
# Keeps our CUDA runtime apart from that of PyTorch or CuPy in the same process.
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
install(TARGETS _core LIBRARY DESTINATION mega_gpu)
