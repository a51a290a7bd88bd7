"""What a checkpoint must share with a call, and how the two are compared."""

import hashlib
import json
import platform
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from maxgrowth._laws import view
from maxgrowth._laws.base import Law

_FINGERPRINT = "fingerprint of the laws"


def digest(value: object) -> str:
    text = json.dumps(value, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


class AnotherJob(Exception):
    """Its message ends the sentence "the checkpoint ..."."""


@dataclass(frozen=True)
class Identity:
    """A call's settings and laws. Two calls with one identity may share a checkpoint."""

    settings: Mapping[str, object]
    edge_laws: Sequence[Law]
    vertex_laws: Sequence[Law]
    """None, one for all the estimates, or one for each."""

    @property
    def laws(self) -> list[Law]:
        return [*self.edge_laws, *self.vertex_laws]

    def laws_at(self, index: int) -> tuple[Law, Law | None]:
        """Those of one estimate's edges and vertices."""
        count = len(self.vertex_laws)
        return self.edge_laws[index], self.vertex_laws[index % count] if count else None

    @cached_property
    def job(self) -> dict[str, object]:
        return self._job_with(self._fingerprints)

    def users_code(self) -> dict[str, str]:
        return {**self._digests, "draws": self._long_draws}

    def require_job(self, theirs: Mapping[str, object], fingerprints: list[str]) -> None:
        for key, value in self._job_with(fingerprints).items():
            if theirs.get(key) != value:
                raise AnotherJob(
                    f"belongs to another job: its {key} is {theirs.get(key)!r}, not {value!r}"
                )

    def matched(self, content: dict[str, Any]) -> dict[str, str]:
        """Raises unless a file is of this job. Returns what to store of the users' code."""
        self.require_job(content["job"], self._fingerprints)
        stored, ours = dict(content["code"]), self._digests
        if any(stored[key] != ours[key] for key in ("code", "parameters")):
            raise AnotherJob("belongs to another job: its law's code or a parameter has changed")
        if stored["draws"] != self._long_draws:
            raise AnotherJob("belongs to another job: its law's code now draws other charges")
        if stored["python"] == ours["python"] and stored["state"] != ours["state"]:
            warnings.warn(
                "the law's code, or something that it reads, has changed since the checkpoint was "
                "written. It still draws the same million charges, so the run is resumed",
                stacklevel=2,
            )
        return self.users_code()

    def _job_with(self, fingerprints: list[str]) -> dict[str, object]:
        return {**self.settings, _FINGERPRINT: digest(fingerprints)[:32]}

    @cached_property
    def _fingerprints(self) -> list[str]:
        return [view.fingerprint(law) for law in self.laws]

    @cached_property
    def _digests(self) -> dict[str, str]:
        digests = [each for law in self.laws for each in view.code_digests(law)]
        return {
            "python": ".".join(platform.python_version_tuple()[:2]),  # each has its own bytecode
            "code": digest([each.build for each in digests])[:32],
            "parameters": digest([each.parameters for each in digests])[:32],
            "state": digest([each.state for each in digests])[:32],
        }

    @cached_property
    def _long_draws(self) -> str:
        total = hashlib.sha256()
        for law in self.laws:
            with np.errstate(over="ignore"):
                total.update(view.long_draws(law).astype(np.float32).tobytes())
        return total.hexdigest()[:32]
