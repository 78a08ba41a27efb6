whalefarm_add_tests(end_to_end whalefarm::store)

add_library(test_no_flock MODULE libraries/no_flock.c)
set_target_properties(test_no_flock PROPERTIES PREFIX "" OUTPUT_NAME no_flock)
add_dependencies(end_to_end_test whalefarm whalefarm-report test_no_flock)
