"""Where the installed package keeps its C++ files."""

from pathlib import Path

from maxgrowth import _core


def get_include() -> str:
    """The directory that holds the headers of the engine and of the plugin interface."""
    return str(Path(_core.__file__).parent / "include")


def get_cmake_dir() -> str:
    """The directory for `-Dmaxgrowth_DIR=`, in which `find_package(maxgrowth)` succeeds."""
    return str(Path(_core.__file__).parent / "share" / "cmake" / "maxgrowth")
