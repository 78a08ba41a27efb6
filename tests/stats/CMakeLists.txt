whalefarm_add_tests(stats whalefarm::stats)
