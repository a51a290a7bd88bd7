import os
import stat

import pytest

import processes
from maxgrowth._support import files


@pytest.mark.parametrize("words", [["sample", "--out"], ["estimate", "--checkpoint"]])
def test_a_loop_of_links(tmp_path, words):
    (tmp_path / "loop.txt").symlink_to("loop.txt")
    processes.assert_mistake(processes.command(*words, tmp_path / "loop.txt", "Uniform"), "loop")


def test_a_private_file_stays_private_throughout(tmp_path):
    path = tmp_path / "private.txt"
    path.touch(0o600)
    with files.replacing(path) as file:
        assert stat.S_IMODE(os.fstat(file.fileno()).st_mode) == 0o600
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
