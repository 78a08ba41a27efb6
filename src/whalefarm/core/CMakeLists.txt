find_package(fmt REQUIRED)

whalefarm_add_layer(core)
target_link_libraries(whalefarm_core PUBLIC fmt::fmt)
set_property(SOURCE version.cc PROPERTY COMPILE_DEFINITIONS WHALEFARM_VERSION="${PROJECT_VERSION}")

# glibc has iconv, but conda and Spack put GNU libiconv's header beside fmt's, where it comes first.
# FindIconv does not look there.
include(CheckCXXSymbolExists)
set(CMAKE_REQUIRED_LIBRARIES fmt::fmt)
check_cxx_symbol_exists(_LIBICONV_VERSION iconv.h WHALEFARM_SEES_LIBICONV)
if(WHALEFARM_SEES_LIBICONV)
  find_library(WHALEFARM_LIBICONV iconv REQUIRED)
  target_link_libraries(whalefarm_core PRIVATE "${WHALEFARM_LIBICONV}")
endif()
