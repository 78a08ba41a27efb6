whalefarm_add_tests(farm whalefarm::farm)
