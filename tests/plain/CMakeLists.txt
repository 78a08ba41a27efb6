# Textbook versions of the algorithms and functions: what the tests compare the product with, and
# the benchmark's baseline.
file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_library(plain STATIC ${sources})
whalefarm_compile_options(plain)
target_compile_options(plain PRIVATE -O2)
target_include_directories(plain PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}/..")
target_link_libraries(plain PUBLIC whalefarm::problems)
