whalefarm_add_tests(core)
