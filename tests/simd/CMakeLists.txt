whalefarm_add_tests(simd whalefarm::simd)
