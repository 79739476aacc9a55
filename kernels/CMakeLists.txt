# Two units, since the headers of CUDA and CUB take longer to compile than most kernels.
file(GLOB_RECURSE kernels CONFIGURE_DEPENDS *.cu)
file(GLOB_RECURSE host_code CONFIGURE_DEPENDS *.cpp)
list(TRANSFORM kernels REPLACE "(.+)" "#include \"\\1\"\n")
list(JOIN kernels "" kernels)
file(CONFIGURE OUTPUT all_kernels.cu CONTENT "${kernels}")
add_library(mega_kernels STATIC ${CMAKE_CURRENT_BINARY_DIR}/all_kernels.cu ${host_code})
target_link_libraries(mega_kernels PUBLIC mega_core ${CMAKE_DL_LIBS})  # For the driver and NVTX.
target_include_directories(mega_kernels PUBLIC .)
target_include_directories(mega_kernels SYSTEM PUBLIC ${CMAKE_CUDA_TOOLKIT_INCLUDE_DIRECTORIES})
set_target_properties(mega_kernels PROPERTIES CUDA_STANDARD 20 CUDA_ARCHITECTURES OFF
                      UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(mega_kernels PRIVATE $<$<AND:$<CONFIG:Release>,$<COMPILE_LANGUAGE:CXX>>:-O2>)

# Every card's machine code is made from one PTX, which also ships for future cards. It is stored
# uncompressed because the simulator runs that very text, out of these very objects.
list(TRANSFORM MEGA_CUDA_CARDS PREPEND sm_ OUTPUT_VARIABLE codes)
list(APPEND codes compute_75)
list(JOIN codes "," codes)
set(flags "--generate-code=arch=compute_75,code=[${codes}]" --no-compress
  --fmad=false --expt-relaxed-constexpr -Xptxas=--warn-on-spills -Xcompiler=-Wall,-Wextra)
if(MEGA_WERROR)
  list(APPEND flags --Werror=all-warnings)
endif()
target_compile_options(mega_kernels PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:${flags}>")
