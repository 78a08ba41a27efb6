cmake_minimum_required(VERSION 3.20)
project(whalefarm VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "An experiment farm for multimodal optimisation")

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" whalefarm_is_top_level)
option(WHALEFARM_BUILD_TESTS "Build the tests and benchmarks" OFF)
option(WHALEFARM_WERROR "Treat compiler warnings as errors" OFF)
if(whalefarm_is_top_level AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/Layer.cmake)

# In order: a folder may include only those before it.
foreach(layer core simd problems algorithms experiment store farm stats report cli)
  if(EXISTS "${PROJECT_SOURCE_DIR}/src/${layer}/CMakeLists.txt")
    add_subdirectory(src/${layer})
  endif()
endforeach()

if(WHALEFARM_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
