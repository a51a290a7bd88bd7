import subprocess

import pytest

import processes
from processes import COMMAND

MISSED = "estimate Uniform --atol 1e-9 --n 1000 --json"


@pytest.mark.parametrize(
    ("line", "status", "printed"),
    [
        (f"{MISSED} 2>&-", 0, "{"),
        (f"{MISSED} 2>/dev/full", 0, "{"),
        ("sample Uniform >&-", 0, ""),
        ("sweep 'Uniform(x, 1)' --over x=0 --n 100 >&-", 0, ""),
        ("sample Uniform --n 1e6 | head -c 0", 141, ""),
        ("laws | true", 141, ""),
        ("--help | true", 141, ""),
        ("estimate Uniform --n 0 2>&-", 2, ""),
    ],
)
def test_closed_streams(line, status, printed):
    done = processes.run(["bash", "-o", "pipefail", "-c", f"{' '.join(COMMAND)} {line}"])
    assert (done.returncode, done.stdout[:1], done.stderr) == (status, printed, "")


def test_a_full_disk_under_standard_output_is_an_error():
    with open("/dev/full", "w") as full:
        done = subprocess.run([*COMMAND, "laws"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
