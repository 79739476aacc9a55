find_package(Threads REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(hwy 1.0.3 REQUIRED)
find_package(TBB 2021 REQUIRED)
find_path(MEGA_RANDOM123_DIR Random123/philox.h REQUIRED)
find_path(MEGA_XXHASH_DIR xxhash.h REQUIRED)

target_include_directories(mega_options SYSTEM INTERFACE ${MEGA_RANDOM123_DIR} ${MEGA_XXHASH_DIR})
target_link_libraries(mega_options INTERFACE fmt::fmt Threads::Threads)

add_library(mega_vectors INTERFACE)
target_link_libraries(mega_vectors INTERFACE hwy::hwy hwy::hwy_contrib TBB::tbb)
# Highway 1.0 hides its best x86 target, and under GCC 12.2 replaces its emulated 128-bit target
# with a one-lane one for a bug that our code does not meet; the parity suite runs on both.
target_compile_definitions(mega_vectors INTERFACE HWY_WANT_AVX3_DL HWY_BROKEN_EMU128=0)
# On aarch64 it is NEON: the vector code keeps vectors in classes, which SVE's types do not allow.
# SSSE3 without SSE4 is too rare for the minute that it takes to compile, and gets the emulation.
target_compile_definitions(mega_vectors INTERFACE
  "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_SSSE3)")

if(MEGA_CLI OR MEGA_PYTHON OR MEGA_TESTS)
  find_package(nlohmann_json 3.11 REQUIRED)
  find_package(pugixml 1.12 REQUIRED)
  # Debian's CMake files for libzip need its command-line tools, and libxlsxwriter has none.
  add_library(mega_workbook_libraries INTERFACE)
  target_link_libraries(mega_workbook_libraries INTERFACE pugixml::pugixml)
  foreach(library zip xlsxwriter)
    find_path(MEGA_${library}_DIR ${library}.h REQUIRED)
    find_library(MEGA_${library}_LIBRARY ${library} REQUIRED)
    target_include_directories(mega_workbook_libraries SYSTEM INTERFACE ${MEGA_${library}_DIR})
    target_link_libraries(mega_workbook_libraries INTERFACE ${MEGA_${library}_LIBRARY})
  endforeach()
endif()
if(MEGA_CLI)
  find_path(MEGA_CLI11_DIR CLI/CLI.hpp REQUIRED)
endif()
if(MEGA_CLI AND MEGA_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
  # Open MPI and the MPICH family share no ABI, so a machine with both gets a plug-in for each.
  find_package(PkgConfig QUIET)
  if(PkgConfig_FOUND AND MPI_CXX_FOUND)
    find_file(MEGA_OPEN_MPI mpi-ext.h PATHS ${MPI_CXX_INCLUDE_DIRS} NO_DEFAULT_PATH)
    if(MEGA_OPEN_MPI)
      pkg_check_modules(MPICH QUIET IMPORTED_TARGET mpich)
    endif()
  endif()
endif()
