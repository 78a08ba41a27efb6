whalefarm_add_tests(problems whalefarm::problems plain)
