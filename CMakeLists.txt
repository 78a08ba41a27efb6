cmake_minimum_required(VERSION 3.21)
project(whalefarm VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "An experiment farm for multimodal optimisation")

option(WHALEFARM_BUILD_PROGRAMS "Build the two programs, which need MPI and HDF5"
       ${PROJECT_IS_TOP_LEVEL})
option(WHALEFARM_BUILD_TESTS "Build the tests and benchmarks" OFF)
option(WHALEFARM_BUILD_PYTHON "Build the Python package, as the tests always do" OFF)
option(WHALEFARM_INSTALL "Add the rules to install and package" ${PROJECT_IS_TOP_LEVEL})
option(WHALEFARM_WERROR "Treat compiler warnings as errors" OFF)
if(WHALEFARM_BUILD_TESTS AND NOT WHALEFARM_BUILD_PROGRAMS)
  message(FATAL_ERROR "WHALEFARM_BUILD_TESTS needs WHALEFARM_BUILD_PROGRAMS")
endif()
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
endif()

if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)  # Boost describes itself, and CMake's own guesses are going away.
endif()

include(cmake/Layer.cmake)
include(cmake/Plugin.cmake)

# In order: a folder may include only those before it.
set(library_layers core simd problems algorithms solver)
set(program_layers experiment store farm stats report cli)

foreach(layer ${library_layers})
  add_subdirectory(src/whalefarm/${layer})
endforeach()

add_library(whalefarm_library INTERFACE)
add_library(whalefarm::whalefarm ALIAS whalefarm_library)
set_target_properties(whalefarm_library PROPERTIES EXPORT_NAME whalefarm)
target_link_libraries(whalefarm_library INTERFACE whalefarm::solver)

if(WHALEFARM_BUILD_PROGRAMS)
  foreach(layer ${program_layers})
    add_subdirectory(src/whalefarm/${layer})
  endforeach()
  set(programs whalefarm whalefarm-report)
  add_custom_target(programs DEPENDS ${programs})
endif()

if(WHALEFARM_BUILD_PYTHON OR WHALEFARM_BUILD_TESTS)
  add_subdirectory(src/python)
endif()

if(WHALEFARM_INSTALL)
  include(cmake/Install.cmake)
endif()
if(WHALEFARM_INSTALL AND WHALEFARM_BUILD_PROGRAMS AND PROJECT_IS_TOP_LEVEL)
  include(cmake/Package.cmake)
endif()

if(WHALEFARM_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
