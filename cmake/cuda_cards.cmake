# Prints or sets the compute capabilities that get machine code from a version of the toolkit.
#   cmake -DVERSION=12.4 -P cmake/cuda_cards.cmake
#   cmake -DNVCC=nvcc -P cmake/cuda_cards.cmake    (those of this machine)
function(mega_cards_for version result)
  set(cards 75 80 90)  # Code for 80 also runs on 86, 87 and 89.
  if(version VERSION_GREATER_EQUAL 12.8)
    list(APPEND cards 100 120)
  endif()
  set(${result} ${cards} PARENT_SCOPE)
endfunction()

# This machine's cards, as far as the toolkit knows them. The driver compiles the PTX for any other.
function(mega_native_cards nvcc result)
  execute_process(COMMAND nvidia-smi --query-gpu=compute_cap --format=csv,noheader
                  OUTPUT_VARIABLE present ERROR_QUIET)
  execute_process(COMMAND ${nvcc} --list-gpu-code OUTPUT_VARIABLE known ERROR_QUIET)
  string(REGEX MATCHALL "[0-9]+\\.[0-9]" present "${present}")
  list(REMOVE_DUPLICATES present)
  set(cards "")
  foreach(capability ${present})
    string(REPLACE . "" card ${capability})
    if(card GREATER_EQUAL 75 AND known MATCHES "sm_${card}\n")
      list(APPEND cards ${card})
    endif()
  endforeach()
  set(${result} "${cards}" PARENT_SCOPE)
endfunction()

if(CMAKE_SCRIPT_MODE_FILE)
  if(NVCC)
    mega_native_cards(${NVCC} cards)
  else()
    mega_cards_for(${VERSION} cards)
  endif()
  message("${cards}")
endif()
