import maxgrowth as mg
from processes import command


def test_it_shows_what_was_chosen_and_why_and_leaves_the_result_alone():
    words = ["estimate", "Uniform", "--atol", 1e-5, "--seed", 1]
    told, quiet = command(*words, "--verbose"), command(*words)
    assert (quiet.stderr, quiet.stdout.splitlines()[0]) == ("", told.stdout.splitlines()[0])
    assert "maxgrowth: chose smoothed: it leads the race" in told.stderr
    assert "bracket does not apply" in told.stderr
    assert "use --method smoothed" in told.stderr
    assert f"main run of n={mg.estimate('Uniform', atol=1e-5, rng=1).n:,} " in told.stderr


def test_it_may_come_before_the_command_and_names_the_algorithm():
    assert (
        "chose the algorithm geodesic: "
        in command("-v", "sample", "BarakErdos(0.01)", "--n", 1).stderr
    )


def test_it_shows_where_an_error_arose():
    done = command("estimate", "BarakErdos(2)", "--verbose")
    assert (done.returncode, "Traceback" in done.stderr) == (2, True)
