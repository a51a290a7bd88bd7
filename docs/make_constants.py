"""Prints the table of docs/constants.md, or its rows for the laws that are named."""

import sys

import maxgrowth as mg

# The absolute tolerance of C, and the relative one of sigma^2. A vertex law follows a semicolon.
TOLERANCES = {
    "ReflectedExponential()": (1e-8, 5e-6),
    "Uniform(0, 1)": (5e-9, 2e-6),
    "Uniform(-1, 1)": (1e-8, 5e-6),
    "Exponential()": (5e-7, 5e-5),
    "Normal()": (2e-7, 2e-5),
    "Gumbel()": (5e-7, 5e-5),
    "TwoPoint(0.5, 0)": (1e-13, 1e-6),
    "TwoPoint(0.5, -1)": (1e-13, 1e-6),
    **{f"BarakErdos({p})": (1e-13, 2e-6) for p in (0.9, 0.7, 0.5, 0.4)},
    "BarakErdos(0.3)": (1e-12, 5e-6),
    "BarakErdos(0.2)": (2e-10, 1e-5),
    "BarakErdos(0.1)": (1e-7, 5e-5),
    "BarakErdos(0.05)": (1e-7, 1e-4),
    "BarakErdos(0.02)": (1e-7, 2e-4),
    "BarakErdos(0.01)": (1e-7, 3e-4),
    "BarakErdos(0.001)": (5e-8, None),
    "BarakErdos(1e-4)": (3e-8, None),
    "BarakErdos(1e-5)": (5e-9, None),
    "Diluted(Uniform(0, 1), 1e-6)": (5e-10, None),
    "Diluted(Uniform(0, 1), 1e-30)": (1e-34, None),
    "Diluted(0, 1e-6); Exponential(1)": (3e-9, None),
    "Normal(-5, 1)": (1.5e-9, None),
    "TwoPoint(1e-6, -1)": (6e-8, None),
    "Mixture([1, Uniform(-1, 1)])": (2e-7, 2e-5),
    "-Gumbel()": (2e-7, 2e-5),
    "Diluted(0, 0.3); Exponential(1)": (5e-6, None),
    "Diluted(0, 0.1); Pert(1, 2, 9)": (2e-5, None),
    "LogNormal(0, 1)": (5e-4, None),
    "scipy.pareto(2.5)": (8e-4, None),
    "scipy.pareto(2.1)": (1.5e-2, None),
}


def cell(result: mg.Estimate) -> str:
    return str(result).partition(" (")[0].replace("+/-", "±")


if __name__ == "__main__":
    print("| law | C | method of C | σ² |\n| --- | --- | --- | --- |")
    for name in sys.argv[1:] or TOLERANCES:
        atol, rtol = TOLERANCES[name]
        law, _, vertex_law = name.partition("; ")
        constant = mg.estimate(law, vertex_law=vertex_law or None, atol=atol, rng=1)
        method = constant.method + (
            "" if constant.unbiased or constant.method == "capped" else ", burnt in"
        )
        variance = cell(mg.estimate_variance(law, rtol=rtol, rng=1)) if rtol else ""
        print(f"| `{name}` | {cell(constant)} | {method} | {variance} |", flush=True)
