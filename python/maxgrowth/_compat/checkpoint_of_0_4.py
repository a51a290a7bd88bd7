"""Drops the work that releases up to 0.4.0 may have got wrong, as a checkpoint is opened.

Their files have format 2 or less, and no "revision". The release notes describe the faults.
"""

import math
from typing import Any

from maxgrowth import _core
from maxgrowth._errors import LawError, WorkLimitError
from maxgrowth._estimate.identity import Identity
from maxgrowth._laws import view
from maxgrowth._laws.base import Law
from maxgrowth._support.notices import warn
from maxgrowth._support.workers import Workers

# The hybrid method did not look for an atom that is this much rarer than another gain.
_RAREST_SEEN = math.exp(-28)


def upgraded(content: dict[str, Any], identity: Identity) -> dict[str, Any]:
    """The content without that work, and with a warning for each estimate that starts again."""
    if "revision" in content:
        return content
    kept = {key: dict(content.get(key, {})) for key in ("results", "stages", "time_limits")}
    for index in sorted({*kept["results"], *kept["stages"]}, key=int):
        law, vertex_law = identity.laws_at(int(index))
        result, stages = kept["results"].get(index), kept["stages"].get(index, {})
        used = {result["method"]} if result else {key.partition("/")[0] for key in stages}
        if "hybrid" in used and _had_a_biased_wave(law, vertex_law):
            cause = "its hybrid method could miss the constant by more than the error bar"
        elif stages and view.model(law, vertex_law, Workers()).has_tiny_usual_charges:
            cause = "it took the tiny usual charges as its unit, in which rare ones can overflow"
        else:
            continue
        name = view.graph_label(law, vertex_law)
        withdrawn = f". The stored value, {result['value']:.6g}, is withdrawn" if result else ""
        warn(
            f"the run for {name} starts again, since the checkpoint is from an earlier release, "
            f"and for this law {cause}{withdrawn}"
        )
        for stored in kept.values():
            stored.pop(index, None)
    unreviewed = [index for index in content["unreviewed"] if index in kept["results"]]
    return content | kept | {"unreviewed": unreviewed}


def _had_a_biased_wave(law: Law, vertex_law: Law | None) -> bool:
    if _has_an_unseen_atom(law, vertex_law) or (
        vertex_law and _has_an_unseen_atom(vertex_law, law)
    ):
        return True
    try:
        return not _core.has_a_plain_wave(view.model(law, vertex_law, Workers()), Workers())
    except (LawError, WorkLimitError):
        return True


def _has_an_unseen_atom(law: Law, other: Law | None) -> bool:
    values, weights = view.atom_arrays(law)
    gains = weights[values > -(other.supremum if other else 0)]
    return gains.size > 1 and bool(gains.min() < _RAREST_SEEN * gains.max())
