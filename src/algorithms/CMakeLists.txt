find_package(Eigen3 3.3 REQUIRED NO_MODULE)

whalefarm_add_layer(algorithms)
target_link_libraries(whalefarm_algorithms PUBLIC whalefarm::simd
                      PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen> ${CMAKE_DL_LIBS})
