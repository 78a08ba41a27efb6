whalefarm_add_tests(niching whalefarm::experiment)
