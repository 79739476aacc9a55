add_library(mega_kernels STATIC
  breed.cu dated.cu evaluate.cu queue.cu rank.cu select.cu transfer.cu
  check.cpp common_due_date_model.cpp dated_model.cpp device_population.cpp device_problem.cpp
  device_scope.cpp engine.cpp factory.cpp row_plan.cpp)
target_link_libraries(mega_kernels PUBLIC mega_options mega_dated ${CMAKE_DL_LIBS})  # For the driver and NVTX.
target_include_directories(mega_kernels PUBLIC .)
target_include_directories(mega_kernels SYSTEM PUBLIC ${CMAKE_CUDA_TOOLKIT_INCLUDE_DIRECTORIES})
set_target_properties(mega_kernels PROPERTIES CUDA_STANDARD 20 CUDA_ARCHITECTURES OFF)

# Every card's machine code is made from one PTX, which also ships for future cards. It is stored
# uncompressed because the simulator runs that very text, out of these very objects.
list(TRANSFORM MEGA_CUDA_CARDS PREPEND sm_ OUTPUT_VARIABLE cards)
list(JOIN cards "," cards)
set(flags "--generate-code=arch=compute_75,code=[${cards},compute_75]" --no-compress
  --fmad=false --expt-relaxed-constexpr -Xptxas=--warn-on-spills -Xcompiler=-Wall,-Wextra)
if(MEGA_WERROR)
  list(APPEND flags --Werror=all-warnings)
endif()
target_compile_options(mega_kernels PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:${flags}>")
