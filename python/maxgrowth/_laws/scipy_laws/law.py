"""The Law that a SciPy distribution stands for."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from maxgrowth._errors import LawError
from maxgrowth._laws.base import Law, printed
from maxgrowth._laws.identity import portable
from maxgrowth._laws.identity.code_digest import CodeDigest
from maxgrowth._laws.scipy_laws import copies, naming, native
from maxgrowth._laws.scipy_laws.functions import Functions
from maxgrowth._support.notices import ignoring

# Laws without a name are told apart by their quantiles at these tail probabilities.
_FINGERPRINT_TAILS = 1 / (1 + np.exp(np.linspace(-20, 28, 4096)))
# Few numbers can be compared to many digits, with little risk that one rounds the other way.
_FEW = 32


class SciPyLaw(Law):
    """The law of the distribution's cdf, as it was when this was made. The engine draws from a
    table of it, and calls SciPy only where no table fits."""

    distribution: Any
    _witness: copies.Witness

    def __init__(self, distribution: Any) -> None:
        distribution = _frozen_and_checked(distribution)
        with _without_scipys_warnings():
            built = native.build(Functions(distribution))
            witness = copies.witness_of(distribution, built.law)
            own = copies.private_copy(distribution, witness)
            if built.calls_python:  # then it must call the copy
                built = native.build(Functions(own))
        super().__init__(built.law, {"distribution": own}, built.atoms)
        vars(self).update(_witness=witness, _runs_users_code=built.calls_python)

    @property
    def _has_law_text(self) -> bool:
        return not repr(self).startswith("<")

    def _fingerprint(self) -> str:
        if self._has_law_text:
            return repr(self)
        if self._runs_users_code:
            return self._fingerprint_by_draws()
        if self._atoms is not None:
            return f"{self!r} {printed(np.concatenate(self._atoms))}"
        quantiles = self._native.upper_quantile(_FINGERPRINT_TAILS)
        return f"{self!r} {printed(np.append(quantiles - quantiles[0], quantiles[0]))}"

    def _mean(self) -> float:
        with _without_scipys_warnings():
            return float(self.distribution.mean())

    def _least(self) -> float:
        # A table's first piece may lie a rounding error lower.
        return min(float(self.distribution.support()[0]), float(self.quantile(0)))

    def _has_heavy_tail(self) -> bool:
        if self.supremum < math.inf:
            return False
        with _without_scipys_warnings():
            is_classic = hasattr(self.distribution, "var")
            return (
                not (self.distribution.var() if is_classic else self.distribution.variance())
                < math.inf
            )

    def _code_digest(self) -> CodeDigest:
        """Stored fingerprints have six digits, so the further ones are here."""
        if self._has_law_text:
            return CodeDigest()
        if self._atoms is not None:
            return CodeDigest(parameters=printed(np.concatenate(self._atoms), digits=15))
        if self._runs_users_code:
            numbers = self._native.cdf(self.sample(_FEW, rng=0))
        else:
            numbers = self._native.upper_quantile(
                _FINGERPRINT_TAILS[:: _FINGERPRINT_TAILS.size // _FEW]
            )
        return CodeDigest(parameters=printed(numbers, digits=11))

    def _identity(self) -> object:
        return self._fingerprint(), self._code_digest()

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (portable.Portable(self.distribution), self._witness)

    def __repr__(self) -> str:
        return naming.text_of(self.distribution)


def restore(distribution: Any, witness: copies.Witness) -> SciPyLaw:
    """Stored pickles name this function."""
    distribution = copies.repaired(distribution)
    if not copies.agrees_with(distribution, witness):
        raise LawError(
            f"{naming.text_of(distribution)} came out of its pickle as another law; "
            "make it again from its parameters"
        )
    return SciPyLaw(distribution)


def _frozen_and_checked(distribution: Any) -> Any:
    """SciPy calls a distribution frozen once it has its parameters."""
    if naming.has_methods(distribution, "rvs", "freeze"):
        if distribution.numargs:
            raise TypeError(f"{distribution.name} needs its parameters: {distribution.shapes}")
        distribution = distribution.freeze()
    distribution = copies.repaired(distribution)
    given = *getattr(distribution, "args", ()), *getattr(distribution, "kwds", {}).values()
    if any(isinstance(parameter, Law) for parameter in given):  # which SciPy would compute with
        raise TypeError("the parameters of a SciPy law must be numbers, not laws")
    try:
        low, high = distribution.support()
    except TypeError as error:
        raise TypeError(f"the parameters of a SciPy law must be numbers ({error})") from None
    if np.ndim(high) != 0:
        raise LawError("a SciPy law must have scalar parameters, not arrays")
    if math.isnan(low) or math.isnan(high):
        raise LawError(f"the parameters of {naming.text_of(distribution)} are not valid")
    return distribution


@contextlib.contextmanager
def _without_scipys_warnings() -> Iterator[None]:
    """It complains of the far tails, where the tables check its values themselves."""
    from scipy.integrate import IntegrationWarning

    with ignoring(module=r"scipy\."), ignoring(IntegrationWarning):
        yield
