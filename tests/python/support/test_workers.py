import maxgrowth as mg
import processes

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
