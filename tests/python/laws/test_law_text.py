import contextlib
import math
import operator

import numpy as np
import pytest
from hypothesis import given, strategies

import maxgrowth as mg

# Each has its precedence.
OPERATIONS = {
    "+": (1, operator.add),
    "-": (1, operator.sub),
    "*": (2, operator.mul),
    "/": (2, operator.truediv),
}


def combined(left, mark, right, is_bracketed):
    """Text, value and precedence, with no more brackets than are needed unless asked for."""
    rank, operation = OPERATIONS[mark]
    first = left[0] if left[2] >= rank else f"({left[0]})"
    second = right[0] if right[2] > rank else f"({right[0]})"
    value = math.nan if mark == "/" and right[1] == 0 else operation(left[1], right[1])
    value, text = value if math.isfinite(value) else math.nan, f"{first}{mark} {second}"
    return (f"-(-({text}))", value, 3) if is_bracketed else (text, value, rank)


NUMBERS = strategies.integers(-9, 9) | strategies.floats(allow_nan=False, allow_infinity=False)
EXPRESSIONS = strategies.recursive(
    strategies.builds(
        lambda x, form: (form.format(x), float(x), 3),
        NUMBERS,
        strategies.sampled_from(["{!r}", "({!r})"]),
    ),
    lambda inner: strategies.builds(
        combined, inner, strategies.sampled_from("+-*/"), inner, strategies.booleans()
    ),
    max_leaves=8,
)


@given(EXPRESSIONS)
def test_arithmetic_has_the_value_of_its_tree(expression):
    text, value, _ = expression
    if math.isnan(value):
        with pytest.raises(ValueError, match=r"division by zero|overflows"):
            mg.as_law(text)
    else:
        assert mg.as_law(text) == mg.as_law(f"Constant({text})") == mg.Constant(value)
        assert mg.as_law(f"Discrete([{text}, 1])").values[0] == value


WORDS = [
    *"()[]+-*/,= .'",
    "1",
    "0",
    "1e308",
    "inf",
    "nan",
    "p",
    "Uniform",
    "Discrete(",
    "Diluted(",
    "Modulated(",
    "None",
]


@given(strategies.lists(strategies.sampled_from(WORDS) | strategies.characters(), max_size=14))
def test_any_text_is_a_law_or_a_clear_error(words):
    with contextlib.suppress(ValueError, TypeError):
        law = mg.as_law("".join(words))
        assert mg.as_law(repr(law)) == law


@pytest.mark.parametrize(
    ("text", "law"),
    [
        ("Discrete([1, 0], [0.25, 1 - 0.25])", mg.Discrete([1, 0], [0.25, 0.75])),
        ("Diluted(0, p=1/8)", mg.Diluted(mg.Constant(0), 0.125)),
        ("TwoPoint(1-1/2, 2*-inf)", mg.TwoPoint(0.5, -math.inf)),
        ("Uniform(1-2-3, 8/4/2)", mg.Uniform(-4, 1)),
        ("Discrete((1), (1))", mg.Discrete([1], [1])),
        ("Discrete((1,))", mg.Discrete([1])),
        ("Diluted((Uniform), (1))", mg.Diluted("Uniform", 1)),
        ("Normal(0, sqrt(2))", mg.Normal(0, math.sqrt(2))),
        ("BarakErdos(10^-1)", mg.BarakErdos(0.1)),
        ("Uniform(-2^2, 2**3^2)", mg.Uniform(-4, 512)),
        ("Uniform(-log(2), 2 * pi)", mg.Uniform(-math.log(2), 2 * math.pi)),
        ("Diluted(Constant(exp(1)), 1 - exp(-1))", mg.Diluted(math.e, 1 - math.exp(-1))),
        ("Discrete([1,200,300])", mg.Discrete([1, 200, 300])),
        ("Discrete([1,0], [0.25,0.75])", mg.Discrete([1, 0], [0.25, 0.75])),
        (np.float32(2), mg.Constant(2)),
        pytest.param("1" + "+1" * 99_999, mg.Constant(100_000), id="long"),
        pytest.param("-" * 99_999 + "1", mg.Constant(-1), id="signs"),
    ],
)
def test_forms(text, law):
    assert mg.as_law(text) == law


def test_whole_numbers_stay_whole():
    assert repr(mg.as_law("scipy.binom(2 * 3, 1/2)")) == "scipy.binom(6, 0.5)"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Uniform(0, 1/(1 - 1))", "division by zero"),
        ("TwoPoint(0.5, -1e200 * 1e200)", "overflows"),
        ("TwoPoint(0.5, inf - inf)", "is not a number"),
        ("Uniform(0, 2***3)", "found '\\*' at position 15"),
        ("Discrete([1,000, 2,500])", "thousands separators"),
        ("Uniform(0, 1,000)", "thousands separators"),
        ("Discrete([12,050.5])", "thousands separators"),
        ("N(0, 1)", "did you mean Normal"),
        ("Exp(1)", "did you mean Exponential"),
        ("exp(1)", "did you mean Exponential"),
        ("Diluted(1 - exp(2), 0.5)", "did you mean Exponential"),
        ("U(0, 1)", "did you mean Uniform"),
        ("Barak-Erdos(0.5)", "did you mean BarakErdos"),
        ("Barak\N{EN DASH}Erdős(0.5)", "did you mean BarakErdos"),
        ("two-point(0.5, 1)", "did you mean TwoPoint"),
        ("-Exp(1)", "did you mean Exponential"),
        ("Normal(0, sqrt(-1))", r"sqrt\(-1\) is not a finite"),
        ("Normal(0, sqrt(1, 2))", "takes one number"),
        ("Normal((-8)^(1/3), 1)", "is not a number"),
        ("Normal(9^9^9, 1)", "overflows"),
        pytest.param("1^" * 9999 + "1", "32 deep", id="powers"),
        ("BarakErdos(1 - p)", "sweep's variable, not 'p'"),
        ("2 * y", "not 'y'"),
        ("Discrete([1] * 3)", r"numbers, not \[1\]"),
        ("('Uniform')", "not quote"),
        ("Beta(2, 3)", "did you mean scipy.beta"),
        ("Poisson(2)", "did you mean scipy.poisson"),
        ("LogNorm(1)", "did you mean scipy.lognorm"),
        ("Exponentia", "did you mean Exponential"),
        (-math.inf, "no finite charge"),
        (True, "expected a Law"),
        pytest.param("999999999999999999*" * 9999 + "1", "overflows", id="integers"),
        pytest.param("Uniform(" + "-(" * 400_000, "32 deep", id="deep"),
        pytest.param(
            "Diluted((" * 16 + "Uniform(2, 1)" + "), (1))" * 15 + "))", "deep", id="nested"
        ),
        pytest.param(
            "Diluted((" * 15 + "Uniform((2), 1)" + "), (1))" * 15, "less than", id="retries"
        ),
    ],
)
def test_mistakes(text, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        mg.as_law(text)


@pytest.mark.parametrize(
    ("text", "law"),
    [
        (" barak_erdos ( p = .5 , ) ", mg.BarakErdos(0.5)),
        ("REFLECTEDEXPONENTIAL", mg.ReflectedExponential()),
        ("Diluted(uniform, p=1e-1)", mg.Diluted(mg.Uniform(), 0.1)),
        ("Discrete((1, -Inf), None)", mg.Discrete([1, -math.inf])),
        ("TwoPoint(0.5, \N{MINUS SIGN}1)", mg.TwoPoint(0.5, -1)),
    ],
)
def test_law_text_is_forgiving(text, law):
    assert mg.as_law(text) == law


def test_law_text_at_its_limits():
    assert mg.as_law("Diluted(" * 32 + "Uniform" + ", 1)" * 32).supremum == 1
    assert mg.as_law("Discrete([" + "1.5," * 240_000 + "])").values.size == 240_000


@pytest.mark.parametrize("text", ["Discrete([1,500, 2,500])", "Discrete([0,5, 1,5, 3])"])
def test_commas_that_may_be_inside_numbers_are_warned_of(text):
    with pytest.warns(RuntimeWarning, match="thousands separators"):
        assert mg.as_law(text).values.size >= 4
