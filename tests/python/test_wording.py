import pickle

import pytest

import maxgrowth as mg
from maxgrowth._wording import for_the_shell
from processes import assert_mistake, command


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        (["sample", "Normal"], "Use --method forward"),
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
    with pytest.raises(mg.LawError, match=r'Use method="forward"$') as caught:
        mg.sample("Normal", 1)
    assert for_the_shell(pickle.loads(pickle.dumps(caught.value))).endswith("--method forward")


def test_a_users_own_words_are_never_rewritten():
    assert_mistake(command("estimate", "--data", 'method="x" --column'), 'method="x" --column')
