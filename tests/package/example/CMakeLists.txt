cmake_minimum_required(VERSION 3.25)
project(example CXX)

if(MILLSCAPE_URL)
  include(FetchContent)
  FetchContent_Declare(millscape GIT_REPOSITORY ${MILLSCAPE_URL} GIT_TAG main)
  FetchContent_MakeAvailable(millscape)
else()
  find_package(millscape 0.1 REQUIRED)
endif()

add_executable(example example.cpp)
target_link_libraries(example PRIVATE millscape::millscape)
