find_package(ZLIB REQUIRED)
whalefarm_add_tests(store whalefarm::store ZLIB::ZLIB)
