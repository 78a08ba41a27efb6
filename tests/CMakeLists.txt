find_package(GTest REQUIRED)
include(GoogleTest)

set(WHALEFARM_SHARED_DIR "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH
    "Folder with the published data (data/) and reference values (reference/)")

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cc)
add_library(test_support STATIC ${support_sources})
whalefarm_compile_options(test_support)
target_include_directories(test_support PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC whalefarm::core GTest::gtest GTest::gmock)
set_property(SOURCE support/files.cc PROPERTY COMPILE_DEFINITIONS
             SHARED_DIR="${WHALEFARM_SHARED_DIR}" SOURCE_DIR="${PROJECT_SOURCE_DIR}"
             BINARY_DIR="${PROJECT_BINARY_DIR}")

# Makes the program <name>_test from every source file in the current folder, linked with the
# remaining arguments.
function(whalefarm_add_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cc)
  add_executable(${name}_test ${sources})
  whalefarm_compile_options(${name}_test)
  # Test code is mostly assertions, which are slow to optimise and gain nothing from it.
  target_compile_options(${name}_test PRIVATE -O1)
  target_link_libraries(${name}_test PRIVATE test_support GTest::gtest_main ${ARGN})
  gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                       PROPERTIES LABELS ${name} TIMEOUT 600)
endfunction()

file(GLOB test_lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(test_list ${test_lists})
  get_filename_component(folder "${test_list}" DIRECTORY)
  add_subdirectory("${folder}")
endforeach()
