"""Where the installed package keeps its C++ files."""

from pathlib import Path

from maxgrowth import _core


def get_include() -> str:
    """The directory of the C++ headers, for a compiler's `-I`.

    >>> import os
    >>> os.path.exists(f"{mg.get_include()}/maxgrowth/plugin.h")
    True
    """
    return str(Path(_core.__file__).parent / "include")


def get_cmake_dir() -> str:
    """The directory for CMake's `-Dmaxgrowth_DIR=`, in which `find_package(maxgrowth)` succeeds.

    >>> import os
    >>> os.path.exists(f"{mg.get_cmake_dir()}/maxgrowthConfig.cmake")
    True
    """
    return str(Path(_core.__file__).parent / "share" / "cmake" / "maxgrowth")
