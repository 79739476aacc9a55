# Sets MEGA_HAS_CUDA, and MEGA_CUDA_RUNTIME to what a program must link for the real runtime.
include(cmake/cuda_cards.cmake)
set(MEGA_CUDA_CARDS "" CACHE STRING
    "Compute capabilities that get machine code; native: this machine's; empty: by the toolkit")
set(MEGA_HAS_CUDA OFF)
set(MEGA_CUDA_RUNTIME "")

# The scripts in tools/ choose MEGA_NVCC themselves, and leave it empty where none is usable.
if(CMAKE_CUDA_COMPILER)
  set(MEGA_NVCC ${CMAKE_CUDA_COMPILER})
elseif(DEFINED ENV{CUDACXX} AND NOT DEFINED MEGA_NVCC)
  set(MEGA_NVCC $ENV{CUDACXX})
elseif(MEGA_CUDA)
  find_program(MEGA_NVCC nvcc HINTS ENV CUDA_HOME ENV CUDA_PATH PATH_SUFFIXES bin
               PATHS /usr/local/cuda)
endif()

if(MEGA_CUDA AND MEGA_NVCC)
  execute_process(COMMAND ${MEGA_NVCC} --version OUTPUT_VARIABLE nvcc_says ERROR_QUIET)
  string(REGEX MATCH "release ([0-9]+\\.[0-9]+)" nvcc_release "${nvcc_says}")
  set(nvcc_version ${CMAKE_MATCH_1})
  if(nvcc_version VERSION_GREATER_EQUAL 12.0)
    set(MEGA_HAS_CUDA ON)
  endif()
endif()

if(MEGA_HAS_CUDA)
  if(MEGA_CUDA_CARDS STREQUAL native)
    mega_native_cards(${MEGA_NVCC} MEGA_CUDA_CARDS)
  elseif(NOT MEGA_CUDA_CARDS)
    mega_cards_for(${nvcc_version} MEGA_CUDA_CARDS)
  endif()
  message(STATUS "mega_gpu: CUDA ${nvcc_version}, PTX and machine code for [${MEGA_CUDA_CARDS}]")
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
  message(STATUS "mega_gpu: no CUDA toolkit of version 12 or later: CPU back ends only")
else()
  message(STATUS "mega_gpu: MEGA_CUDA is off: CPU back ends only")
endif()
