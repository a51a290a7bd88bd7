"""Prints the table of docs/constants.md."""

import maxgrowth as mg

TOLERANCES = {
    "ReflectedExponential()": 5e-7,
    "Uniform(0, 1)": 1e-7,
    "Uniform(-1, 1)": 5e-7,
    "Exponential()": 2e-5,
    "Normal()": 1e-5,
    "Gumbel()": 1e-5,
    "TwoPoint(0.5, 0)": 1e-13,
    "TwoPoint(0.5, -1)": 1e-13,
    **{f"BarakErdos({p})": 1e-13 for p in (0.9, 0.7, 0.5, 0.4)},
    "BarakErdos(0.3)": 1e-12,
    "BarakErdos(0.2)": 2e-10,
    "BarakErdos(0.1)": 5e-7,
    "BarakErdos(0.05)": 2e-6,
    "BarakErdos(0.01)": 5e-7,
    "BarakErdos(0.001)": 1e-7,
    "BarakErdos(1e-4)": 3e-8,
    "BarakErdos(1e-5)": 2e-8,
}

if __name__ == "__main__":
    print("| law | C | method |\n| --- | --- | --- |")
    for law, result in (
        (law, mg.estimate(law, atol=atol, rng=1)) for law, atol in TOLERANCES.items()
    ):
        value = str(result).partition(" (")[0].replace("+/-", "±")
        print(f"| `{law}` | {value} | {result.method}{'' if result.unbiased else ', burnt in'} |")
