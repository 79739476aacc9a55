# Sets MEGA_HAS_CUDA, and MEGA_CUDA_RUNTIME to what a program must link for the real runtime.
set(MEGA_CUDA_CARDS 75 80 90 100 120 CACHE STRING "Compute capabilities that get machine code")
set(MEGA_HAS_CUDA OFF)
set(MEGA_CUDA_RUNTIME "")

if(MEGA_CUDA AND NOT CMAKE_CUDA_COMPILER)
  find_program(MEGA_NVCC nvcc HINTS ENV CUDA_HOME ENV CUDA_PATH PATH_SUFFIXES bin
               PATHS /usr/local/cuda)
  if(DEFINED ENV{CUDACXX})
    set(MEGA_NVCC $ENV{CUDACXX})
  endif()
else()
  set(MEGA_NVCC ${CMAKE_CUDA_COMPILER})
endif()

if(MEGA_CUDA AND MEGA_NVCC)
  execute_process(COMMAND ${MEGA_NVCC} --version OUTPUT_VARIABLE nvcc_says ERROR_QUIET)
  string(REGEX MATCH "release ([0-9]+\\.[0-9]+)" nvcc_release "${nvcc_says}")
  if(CMAKE_MATCH_1 VERSION_GREATER_EQUAL 13.0)
    set(MEGA_HAS_CUDA ON)
  endif()
endif()

if(MEGA_HAS_CUDA)
  set(CMAKE_CUDA_COMPILER ${MEGA_NVCC})
  if(NOT DEFINED CMAKE_CUDA_ARCHITECTURES)
    set(CMAKE_CUDA_ARCHITECTURES 75)  # For CMake's own checks; the kernels set theirs by hand.
  endif()
  set(CMAKE_CUDA_RUNTIME_LIBRARY None)  # Each program picks the real runtime or the simulator.
  enable_language(CUDA)
  if(CMAKE_VERSION VERSION_LESS 3.25.2)  # Debian 12's does not know this flag yet.
    set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)
    set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
  endif()
  find_library(MEGA_CUDART cudart_static REQUIRED
               HINTS ${CMAKE_CUDA_IMPLICIT_LINK_DIRECTORIES} ${CMAKE_CUDA_COMPILER_LIBRARY_ROOT}/lib64)
  # Static, so that the program starts where there is neither toolkit nor driver; whole, so that
  # its place on the link line does not matter.
  set(MEGA_CUDA_RUNTIME "$<LINK_LIBRARY:WHOLE_ARCHIVE,${MEGA_CUDART}>" ${CMAKE_DL_LIBS} rt)
elseif(MEGA_CUDA)
  message(STATUS "mega_gpu: no CUDA toolkit of version 13 or later: CPU back ends only")
else()
  message(STATUS "mega_gpu: MEGA_CUDA is off: CPU back ends only")
endif()
