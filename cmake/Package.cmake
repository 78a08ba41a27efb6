# `cpack` in the build folder makes a .deb.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The whalefarm project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Runs niching algorithms on benchmark suites or on your own objective over MPI,
stores every run in one HDF5 file, and reports tables, tests and figures.")

# dpkg-shlibdeps finds the shared libraries. It cannot see the programs that ours start, nor what
# the installed headers and the CMake package need.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "openmpi-bin, gnuplot-nox | gnuplot, libfmt-dev, libhwy-dev, libmuparser-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, g++, hdf5-tools, python3-h5py, python3-pandas")

include(CPack)
