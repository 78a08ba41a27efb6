# UNTESTED: no Spack has read this recipe. Spack supplies the names that the linters miss.
# flake8: noqa: F403,F405
# mypy: ignore-errors
from pathlib import Path

from spack.package import *


class Whalefarm(CMakePackage):
    """An experiment farm for multimodal optimisation, and a solver that lists all optima."""

    git = Path(__file__).resolve().parents[4].as_uri()  # The checkout that holds this file.

    license("MIT")

    version("main", branch="main")

    variant("programs", default=True, description="Build the programs, which need MPI and HDF5")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.21:", type="build")
    depends_on("fmt@9:")
    depends_on("highway@1.0.3:")
    depends_on("muparser@2.3.3:")

    with when("+programs"):
        depends_on("mpi")
        depends_on("boost@1.71: +mpi +serialization")
        depends_on("hdf5@1.10.2: ~mpi")
        depends_on("zlib-api")
        depends_on("tomlplusplus@3:")
        depends_on("cli11@2:", type="build")
        depends_on("nlohmann-json@3:", type="build")
        depends_on("gnuplot +cairo", type="run")

    def cmake_args(self) -> list:
        return [self.define_from_variant("WHALEFARM_BUILD_PROGRAMS", "programs")]
