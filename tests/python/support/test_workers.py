import dataclasses
import json
import math
import os
import numpy as np
import pytest
from scipy import stats
import known
import maxgrowth as mg
import processes
from maxgrowth._estimate.planning.forecasts import critical_value
import stat
import subprocess
from maxgrowth._support import files, machine
from processes import COMMAND


PAPER = mg.ReflectedExponential()


def test_a_progress_bar_goes_to_standard_error(capsys):
    mg.estimate(PAPER, n=1000, progress=True)
    printed = capsys.readouterr()
    assert (printed.out, "100%" in printed.err) == ("", True)
    mg.estimate(PAPER, n=1000)
    assert capsys.readouterr().err == ""


def test_a_progress_bar_leaves_multiprocessing_alone():
    code = """
        import multiprocessing, maxgrowth as mg
        mg.estimate("Uniform", n=1000, progress=True)
        multiprocessing.set_start_method("spawn")
        print(multiprocessing.get_start_method())
    """
    assert processes.python(code) == "spawn\n"
