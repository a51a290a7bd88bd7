import pickle

import pytest

import maxgrowth as mg
from maxgrowth._wording import for_the_shell
from processes import assert_mistake, command


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        (["sample", "Normal"], "use estimate with --method forward"),
        (["estimate", "Uniform", "--method", "bracket"], "--method smoothed or forward"),
        (
            ["sample", "BarakErdos(0.05)", "--algorithm", "sandwich", "--max-depth", 2],
            "raise --max-depth",
        ),
        (["estimate", "Uniform", "--atol", 1e-300, "--method", "forward"], "set a --time-limit"),
        (["estimate", "--data", "time_limit.csv"], "cannot read time_limit.csv"),
    ],
)
def test_advice_is_in_the_commands_terms(words, advice):
    assert_mistake(command(*words), advice)


def test_the_same_advice_in_pythons_terms_survives_a_pickle():
    with pytest.raises(mg.LawError, match=r'use estimate with method="forward"$') as caught:
        mg.sample("Normal", 1)
    assert for_the_shell(pickle.loads(pickle.dumps(caught.value))).endswith("--method forward")


def test_a_users_own_words_are_never_rewritten():
    assert_mistake(command("estimate", "--data", 'method="x" --column'), 'method="x" --column')


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        (["estimate", "d.csv"], "give --data d.csv"),
        (
            ["passage", "0", "--n", "5", "--vertex-law", "hours.xlsx"],
            "give --vertex-data hours.xlsx",
        ),
        (["estimate", "Uniform", "--rng", "1"], "--seed"),
        (["sample", "Uniform", "--rng=1"], "--seed"),
        (["schedule", "plan.csv", "--size", "1e12"], "fewer scenarios"),
    ],
)
def test_a_slip_gets_advice_that_serves(tmp_path, words, advice):
    (tmp_path / "plan.csv").write_text("task,predecessors,duration\ndig,,3\n")
    done = command(*words, cwd=tmp_path)
    assert (done.returncode, advice in done.stderr) == (2, True)


def test_replay_names_a_supremum_that_is_too_high():
    charges = mg.Uniform(-0.01, 0.01).sample((40, 40), rng=1)
    with pytest.raises(ValueError, match=r"supremum=$"):
        mg.replay(charges)
    assert abs(mg.replay(charges, supremum=0.01).value) < 1
