whalefarm_add_tests(end_to_end whalefarm::store)

add_library(no_flock MODULE libraries/no_flock.c)
add_library(crasher MODULE libraries/crasher.cc)
whalefarm_compile_options(crasher)
target_link_libraries(crasher PRIVATE whalefarm::core)
set_target_properties(no_flock crasher PROPERTIES PREFIX "")
add_dependencies(end_to_end_test whalefarm whalefarm-report no_flock crasher)
