"""Edge charges whose law follows a Markov chain."""

from __future__ import annotations

from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import ArrayLike

from maxgrowth import _core
from maxgrowth._errors import LawError
from maxgrowth._laws.base import Composite, Law
from maxgrowth._laws.builtin import frozen
from maxgrowth._laws.law_text.evaluation import as_law
from maxgrowth._laws.law_text.names import built_in_unless_taken
from maxgrowth._laws.regimes import aligned
from maxgrowth._support import checks
from maxgrowth._support.checks import Floats
from maxgrowth._support.workers import Workers


@built_in_unless_taken
class Modulated(Composite):
    """Charges whose law changes from vertex to vertex, following a Markov chain of regimes.

    Each vertex is in one regime, and all the edges into it have that regime's law. `sample` and
    `cdf` describe a single edge, whose law is the long-run mixture.

    >>> weather = mg.Modulated(["BarakErdos(0.3)", "BarakErdos(0.8)"], [[0.9, 0.1], [0.2, 0.8]])
    >>> round(mg.estimate(weather, atol=1e-3, rng=1).value, 2)
    0.53

    Args:
        laws: one for each regime, in a sequence, a mapping or a Series.
        transition: `transition[i][j]` is the probability that regime j follows regime i. Every
            regime must be reachable from every other, and the chain starts in its long-run law. It
            may be a DataFrame, a mapping of mappings or a sparse matrix. Where both arguments have
            labels, they are matched by them.
    """

    laws: tuple[Law, ...]
    transition: Floats
    _chain: _core.MarkovChain

    def __init__(self, laws: Iterable[object], transition: ArrayLike) -> None:
        listed, transition = aligned(laws, transition)
        regimes = tuple(map(as_law, listed))
        if any(isinstance(law, Modulated) for law in regimes):
            raise LawError("a regime cannot be Modulated itself; list all the regimes in one chain")
        matrix = checks.probabilities("transition", transition, ndim=2)
        if matrix.shape != (len(regimes),) * 2:
            raise ValueError(
                f"there are {len(regimes)} laws, so transition must be a square matrix of that "
                f"size, not of shape {matrix.shape}"
            )
        arguments = {"laws": regimes, "transition": frozen(matrix)}
        chain = _core.MarkovChain(matrix.tolist())
        vars(self).update(arguments, _arguments=arguments, _atoms=None, _chain=chain)

    @property
    def _native(self) -> _core.Law:  # type: ignore[override]
        """Whatever takes the charges to be independent fails here."""
        raise LawError(
            "Modulated is no single law, and can only give the edges of a whole graph. To dilute "
            "it, dilute each of its laws"
        )

    @property
    def supremum(self) -> float:
        """The greatest of its laws'."""
        return max(law.supremum for law in self.laws)

    def _fill(self, charges: Floats, seed: int) -> None:
        rng = np.random.default_rng(seed)
        regimes = rng.choice(len(self.laws), charges.shape, p=self._chain.shares)
        for index, law in enumerate(self.laws):
            chosen = regimes == index
            charges[chosen] = law.sample(int(chosen.sum()), rng=rng)

    def mean(self) -> float:
        """That of its laws, weighted by the time that the chain spends in each."""
        return float(np.array(self._chain.shares) @ [law.mean() for law in self.laws])

    def _quantile(self, levels: Floats) -> Floats:
        raise LawError("Modulated has no quantile function; each of its laws may have one")

    def _cdf(self, points: Floats) -> Floats:
        mixed: Floats = np.array(self._chain.shares) @ [law.cdf(points) for law in self.laws]
        return mixed

    @property
    def _has_cdf(self) -> bool:
        return all(law._has_cdf for law in self.laws)

    def _model(self, vertices: _core.Law | None, workers: Workers) -> _core.Model:
        return _core.Model([law._native for law in self.laws], self._chain, vertices, workers)

    def _text(self, of_law: Callable[[Law], str]) -> str:
        return f"Modulated([{', '.join(map(of_law, self.laws))}], {self.transition.tolist()})"

    def _parts(self) -> list[Law]:
        return [part for law in self.laws for part in law._parts()]

    def _identity(self) -> object:
        return self.laws, self.transition.tobytes()
