whalefarm_add_tests(setup)
target_compile_definitions(setup_test PRIVATE CMAKE_PROGRAM="${CMAKE_COMMAND}")

# The tests build the examples as a user would. This only puts them under our warnings and checks.
set(examples "${PROJECT_SOURCE_DIR}/jobs/examples")
add_library(example_sources OBJECT "${examples}/cpp/main.cc" "${examples}/library/camel.c")
whalefarm_compile_options(example_sources)
target_link_libraries(example_sources PRIVATE whalefarm::whalefarm)
add_dependencies(setup_test programs)
