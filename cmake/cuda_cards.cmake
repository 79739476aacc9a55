# Prints or sets the compute capabilities that get machine code from a version of the toolkit.
#   cmake -DVERSION=12.4 -P cmake/cuda_cards.cmake
function(mega_cards_for version result)
  set(cards 75 80 90)  # Code for 80 also runs on 86, 87 and 89.
  if(version VERSION_GREATER_EQUAL 12.8)
    list(APPEND cards 100 120)
  endif()
  set(${result} ${cards} PARENT_SCOPE)
endfunction()

if(CMAKE_SCRIPT_MODE_FILE)
  mega_cards_for(${VERSION} cards)
  message("${cards}")
endif()
