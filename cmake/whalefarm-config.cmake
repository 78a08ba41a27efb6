# Read by find_package(whalefarm). Gives the target whalefarm::whalefarm, its parts whalefarm::core,
# ::simd, ::problems, ::algorithms and ::solver, and the function whalefarm_add_plugin().
include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(hwy 1.0.3)
find_dependency(muparser)

include("${CMAKE_CURRENT_LIST_DIR}/whalefarm-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/Plugin.cmake")
