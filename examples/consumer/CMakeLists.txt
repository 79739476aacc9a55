# A project that uses the installed library, or with -DMEGA_SOURCE_DIR=… builds it from source.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

if(MEGA_SOURCE_DIR)
  add_subdirectory(${MEGA_SOURCE_DIR} mega)
else()
  find_package(mega 1.0 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE mega::mega)
