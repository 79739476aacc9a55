# What every target of the project is compiled with. No -march: vector code is chosen at run time.
add_library(mega_options INTERFACE)
target_include_directories(mega_options INTERFACE
  ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)

set(mega_cxx_flags -Wall -Wextra -Wpedantic -Wshadow -Wnon-virtual-dtor
  -fno-semantic-interposition
  -ffp-contract=off)  # Roulette weights must round alike on every machine and on the device.
if(MEGA_WERROR)
  list(APPEND mega_cxx_flags -Werror)
endif()
if(MEGA_SANITIZE)
  set(mega_sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  if(MEGA_SANITIZE STREQUAL thread)
    set(mega_sanitizers -fsanitize=thread)
  endif()
  list(APPEND mega_cxx_flags ${mega_sanitizers} -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
  target_link_options(mega_options INTERFACE ${mega_sanitizers})
endif()
target_compile_options(mega_options INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:${mega_cxx_flags}>")
