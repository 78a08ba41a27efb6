find_package(hwy 1.0.3 REQUIRED)

whalefarm_add_layer(simd)
target_link_libraries(whalefarm_simd PUBLIC whalefarm::core hwy::hwy)
