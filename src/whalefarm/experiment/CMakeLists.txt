find_package(tomlplusplus 3 REQUIRED)
find_package(ZLIB REQUIRED)

whalefarm_add_layer(experiment)
target_link_libraries(whalefarm_experiment PUBLIC whalefarm::solver
                      PRIVATE tomlplusplus::tomlplusplus ZLIB::ZLIB)
