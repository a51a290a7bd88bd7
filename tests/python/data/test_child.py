import os
import signal
import subprocess
import sys
import time
import tomllib

import pytest

from processes import COMMAND, ROOT, run
from tool_files import with_java, xml, xml_task

READER = """
import os, pathlib, sys, time
pathlib.Path(sys.argv[0]).with_name("pid.new").write_text(str(os.getpid()))
pathlib.Path(sys.argv[0]).with_name("pid.new").replace(pathlib.Path(sys.argv[0]).with_name("pid"))
time.sleep(100)
"""
PARENT = """
import pathlib, sys
from maxgrowth._data import child
child.run(pathlib.Path(sys.argv[1]), [b"a plan"], [], "")
"""


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP", "SIGINT"])
def test_a_signal_ends_the_reader_and_removes_the_copy(tmp_path, name):
    (tmp_path / "reader.py").write_text(READER)
    (temporary := tmp_path / "temporary").mkdir()
    number, words = getattr(signal, name), [sys.executable, "-c", PARENT, tmp_path / "reader.py"]
    with subprocess.Popen(
        words,
        env=os.environ | {"TMPDIR": str(temporary)},
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),  # nohup ignores some
    ) as parent:
        while not (tmp_path / "pid").exists() and parent.poll() is None:
            time.sleep(0.02)
        assert [path.read_bytes() for path in temporary.glob("*/input0")] == [b"a plan"]
        parent.send_signal(number)
    assert parent.returncode == -number
    assert not list(temporary.iterdir())
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


@with_java
@pytest.mark.parametrize("megabytes", [4096, 1536])
def test_a_limit_on_memory_is_not_blamed_on_the_file(tmp_path, megabytes):
    (tmp_path / "plan").write_bytes(xml(xml_task(1, "saw", 1)))
    limited = ["sh", "-c", f'ulimit -v {megabytes << 10} && exec "$@"', "sh"]
    done = run([*limited, *COMMAND, "schedule", tmp_path / "plan"])
    assert "planned end" in done.stdout or (megabytes < 4096 and "could not start" in done.stderr)


def test_mpxj_is_one_whose_files_cannot_open_others():
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"][
        "optional-dependencies"
    ]
    (least,) = [each.split(">=")[1] for each in extras["plans"] if each.startswith("mpxj")]
    assert tuple(map(int, least.split("."))) >= (16, 6)
