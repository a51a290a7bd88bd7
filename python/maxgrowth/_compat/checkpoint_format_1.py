"""Upgrades a checkpoint of format 1, which release 0.1.0 wrote, as it is opened.

That release simulated some laws wrongly, so their work is refused. It knew laws by other
fingerprints, and its smoothed error bars left out some rare charges.
"""

import copy
import math
from functools import partial
from typing import Any

import numpy as np

from maxgrowth import _core
from maxgrowth._errors import LawError, WorkLimitError
from maxgrowth._estimate.identity import AnotherJob, Identity
from maxgrowth._estimate.job import Engine, Job
from maxgrowth._estimate.target import Target
from maxgrowth._laws.base import Law, atomic, printed
from maxgrowth._laws.builtin import Diluted
from maxgrowth._laws.scipy_laws import copies, native
from maxgrowth._laws.scipy_laws.functions import Functions, draw_from
from maxgrowth._laws.scipy_laws.law import SciPyLaw
from maxgrowth._laws.users_code import consistency, python_law
from maxgrowth._support.intervals import normal_quantile
from maxgrowth._support.notices import warn
from maxgrowth._support.seeds import stream_key
from maxgrowth._support.workers import Workers

# A stored error bar stands unless the allowance for unseen steps is this many times as large.
_CLEARLY_WIDER = 3
# That release's pilot met what this many steps meet.
_PILOT_STATES = 2048
_FINGERPRINT_DRAWS = 4096


def upgraded(content: dict[str, Any], identity: Identity) -> dict[str, Any]:
    """The content in format 2. It raises AnotherJob unless the file is of this job."""
    if content["version"] != 1:
        return content
    try:
        fingerprints = list(map(_fingerprint, identity.laws))
    except LawError as error:
        raise AnotherJob(
            f"is from a release that simulated this law wrongly, so its work is void: {error}"
        ) from None
    identity.require_job(content["job"], fingerprints)
    unreviewed = list(content["results"])
    return content | {"job": identity.job, "code": identity.users_code(), "unreviewed": unreviewed}


def reviewed_results(content: dict[str, Any], identity: Identity) -> dict[str, dict[str, Any]]:
    """A file of format 2 lists the results that it took over from format 1 unread."""
    results, job = dict(content["results"]), content["job"]
    target = Target(job["n"], job["atol"], job["rtol"], None, job["confidence"])
    for index in content["unreviewed"]:
        fields = results[index]
        if fields["method"] == "smoothed" and fields["stderr"] is not None:
            law = identity.laws[int(index)]
            results[index] = _widened(fields, Job(law, None, content["seed"]), target)
    return results


def _widened(fields: dict[str, Any], job: Job, target: Target) -> dict[str, Any]:
    """A smoothed result allowed only for the steps that its pilot had met."""
    try:
        forward = _core.forward(Engine(job, Workers()).chains, False, Workers())
    except WorkLimitError:
        return fields
    value, n, unit = fields["value"], fields["n"], forward.profile.unit
    z = normal_quantile(fields["confidence"])
    usual, rare = (forward.allowance(value / unit, steps).worst for steps in (_PILOT_STATES, n))
    error = z * rare * unit / n
    if rare < _CLEARLY_WIDER * usual or error < _CLEARLY_WIDER * fields["stderr"]:
        return fields
    warn("the stored error bar left out rare charges that the run may have missed; it is widened")
    converged = not target.has_tolerance or z * error <= target.half_width(value)
    interval = [max(value - z * error, 0), value + z * error]
    return fields | {"stderr": error, "interval": interval, "converged": converged}


def _fingerprint(law: Law) -> str:
    """It raises LawError if that release simulated the law wrongly."""
    if isinstance(law, Diluted):
        return f"Diluted({_fingerprint(law.law)}, p={law.p!r})"
    if isinstance(law, SciPyLaw):
        return _scipy_fingerprint(law)
    if law._runs_users_code:
        consistency.require_sound_sampler(law._native, Workers())
    return law._fingerprint()


def _scipy_fingerprint(law: SciPyLaw) -> str:
    def classes(distribution: Any) -> list[type]:
        return list(map(type, copies.parts_of(distribution)))

    if classes(copy.deepcopy(law.distribution)) != classes(law.distribution):
        raise LawError("it was copied as another distribution")
    if law._has_law_text and not Functions(law.distribution).defines("rvs"):
        return repr(law)
    sampler = _scipy_sampler(law.distribution)
    charges = consistency.draws(sampler, _FINGERPRINT_DRAWS, stream_key(0), Workers())
    consistency.require_cdf_of(charges, law._native)
    return repr(law) if law._has_law_text else f"{law!r} {printed(charges)}"


def _scipy_sampler(distribution: Any) -> _core.Law:
    """That release drew from a list of the atoms, or else from SciPy's sampler."""
    functions = Functions(distribution)
    low, high = distribution.support()
    if functions.is_discrete and hasattr(getattr(distribution, "dist", None), "xk"):
        return native.build(functions).law
    if functions.is_discrete and high - low < native.MOST_ATOMS:
        values = low + np.arange(round(high - low) + 1.0)
        if abs((masses := distribution.pmf(values)).sum() - 1) < 1e-9:
            return atomic(values, masses)[0]
    draw = partial(draw_from, distribution)
    return python_law.native(draw, None, None, math.inf, python_law.Costs(1, 1, 1))
