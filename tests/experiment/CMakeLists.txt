whalefarm_add_tests(experiment whalefarm::experiment)
