from pathlib import Path

import pytest

import maxgrowth as mg
from processes import ROOT, succeed


def test_the_package_ships_its_types():
    assert {"py.typed", "_core.pyi"} <= {path.name for path in Path(mg.__file__).parent.iterdir()}


@pytest.mark.slow
def test_the_cpp_examples_build_against_the_installed_package(tmp_path):
    import cmake

    tool = Path(cmake.CMAKE_BIN_DIR, "cmake")
    source = ROOT / "cpp" / "examples"
    succeed([tool, "-S", source, "-B", tmp_path, f"-Dmaxgrowth_DIR={mg.get_cmake_dir()}"])
    assert "-O3" in "".join(path.read_text() for path in tmp_path.rglob("flags.make"))
    # Optimising, and for every instruction set, would take a minute more.
    succeed([tool, "-DCMAKE_CXX_FLAGS_RELEASE=-DMAXGROWTH_BASELINE_ONLY", tmp_path])
    succeed([tool, "--build", tmp_path])
    perfect, forward = (line.split() for line in succeed([tmp_path / "own_sampler"]).splitlines())
    assert abs(float(perfect[1]) - float(forward[1])) < 4 * float(perfect[3]) < 0.01
    printed = dict(
        line.split()[:2] for line in succeed([tmp_path / "project_schedule"]).splitlines()
    )
    speed = mg.estimate("Diluted(Discrete([0]), 0.1)", vertex_law="Exponential", n=10**6, rng=1)
    assert float(printed["constant"]) == pytest.approx(speed.value, rel=0.01)
    assert float(printed["median"]) == pytest.approx(1000 * speed.value, rel=0.05)
