import os

import pytest

import maxgrowth as mg
import processes
from processes import COMMAND


def test_a_users_law_keeps_a_name_that_is_now_built_in():
    code = """
        import maxgrowth as mg
        mg.register("Constant", lambda: mg.Uniform())
        print(mg.as_law("Diluted(Constant, 1)"), mg.as_law("3"))
    """
    assert (
        processes.python(code) == "Diluted(Uniform(low=0.0, high=1.0), p=1.0) Constant(value=3.0)\n"
    )


def install(folder, name, entry_points, source=""):
    info = folder / f"{name}-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(entry_points)
    (folder / f"{name}.py").write_text(source)
    return {**os.environ, "PYTHONPATH": str(folder)}


def test_other_packages_entry_points(tmp_path):
    install(tmp_path, "zed", "[maxgrowth.laws]\nBase = zed:law\n", "law = lambda: 'Uniform'")
    environment = install(
        tmp_path,
        "theirs",
        "[maxgrowth.laws]\nSparse = theirs:law\n",
        "import maxgrowth as mg\nBASE = mg.as_law('Base')\nlaw = lambda: mg.Diluted(BASE, 0.5)",
    )
    for first in ("", "import theirs;"):
        code = f"{first}import maxgrowth as mg; print(mg.as_law('Sparse').p)"
        done = processes.run([COMMAND[0], "-c", code], env=environment)
        assert (done.stdout, done.stderr) == ("0.5\n", "")
    install(tmp_path, "unrelated", "[console_scripts]\nno equals sign\n")
    done = processes.command_process("laws", env=environment)
    assert "Sparse()" in done.stdout
    assert "warning: skipped unrelated" in done.stderr


def test_registration():
    @mg.register("Scaled_Uniform")
    def scaled(top=1.0):
        return mg.Callback(lambda rng, size: top * rng.random(size), supremum=top)

    law = mg.as_law("diluted(scaleduniform(top=3), 0.5)")
    assert (law.supremum, scaled().supremum) == (3, 1)
    assert repr(law) == "Diluted(Scaled_Uniform(top=3), p=0.5)"
    for name, cause in (("uniform", "built-in"), ("a b", "cannot be a name")):
        with pytest.raises(ValueError, match=cause):
            mg.register(name, scaled)


def test_a_broken_entry_point_warns_and_the_rest_work(tmp_path):
    info = tmp_path / "theirs-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: theirs\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(
        "[maxgrowth.laws]\nBroken = absent:law\nGood = theirs:good\nUniform = theirs:good\n"
    )
    (tmp_path / "theirs.py").write_text("def good():\n    return 'BarakErdos(1)'\n")
    done = processes.command_process(
        "sample", "good", "--n", 1, env={**os.environ, "PYTHONPATH": str(tmp_path)}
    )
    assert done.stdout == "1.0\n"
    assert "skipped the law Broken of theirs: ModuleNotFoundError" in done.stderr
    assert "name of a built-in law" in done.stderr
