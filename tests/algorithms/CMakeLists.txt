whalefarm_add_tests(algorithms whalefarm::algorithms plain)
