"""What a call has done so far, and the file that keeps it. docs/studies.md describes the format.

Every decision of an estimate follows from its seed and its stages' tallies. So a resumed call
simply starts again, and finds its stages already run.
"""

from __future__ import annotations

import json
import os
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from maxgrowth import _core
from maxgrowth._compat import checkpoint_format_1, checkpoint_of_0_2, checkpoint_of_0_4
from maxgrowth._estimate.identity import AnotherJob, Identity, digest
from maxgrowth._estimate.tally import Tally
from maxgrowth._support.files import replacing, require_writable
from maxgrowth._support.notices import warn
from maxgrowth._support.seeds import RngLike, as_seed

FORMAT = "maxgrowth checkpoint"
VERSION = 2
REVISION = 1
"""Of the methods. It rises when one is corrected, so that its earlier work can be told apart."""

_SECONDS_BETWEEN_SAVES = 1.0
_LARGEST_FILE = 100_000_000


class Journal:
    """For each estimate of a call, by its index: its result, or else its stages so far."""

    def __init__(
        self, seed: int, path: Path | None = None, header: Mapping[str, object] | None = None
    ) -> None:
        self.seed = seed
        self.results: dict[str, dict[str, Any]] = {}
        self.stages: dict[str, dict[str, Tally]] = {}
        self.time_limits: dict[str, float | None] = {}
        """Of the call that began the stages, where an estimate has no other target."""
        self.least_seconds = 0.0
        """What a sitting needs to store anything new, as far as that is known."""
        self._path = path
        self._header = header or {}
        self._saved_at = time.monotonic()
        self._has_warned = False

    @property
    def is_kept(self) -> bool:
        return self._path is not None

    def seconds_spent(self, index: str) -> float:
        if index in self.results:
            return float(self.results[index]["seconds"])
        return sum(tally.seconds for tally in self.stages.get(index, {}).values())

    def write(self) -> None:
        if self._path is None:
            return
        self._saved_at = time.monotonic()
        content = {
            "format": FORMAT,
            "version": VERSION,
            "revision": REVISION,
            "release": _core.__version__,
            **self._header,
            "seed": self.seed,
            "results": self.results,
            "unreviewed": [],
            "least_seconds": self.least_seconds,
            "time_limits": self.time_limits,
            "stages": {
                index: {key: tally.to_dict() for key, tally in stages.items()}
                for index, stages in self.stages.items()
                if index not in self.results
            },
        }
        text = json.dumps({**content, "sha256": digest(content)}, allow_nan=False)
        with replacing(self._path) as file:
            file.write(f"{text}\n".encode())

    def save(self) -> None:
        """A full disk is no reason to throw away the run."""
        try:
            self.write()
        except OSError as error:
            if not self._has_warned:
                self._has_warned = True
                warn(f"the checkpoint keeps its earlier state, and the run goes on: {error}")

    def save_if_due(self) -> None:
        if time.monotonic() - self._saved_at > _SECONDS_BETWEEN_SAVES:
            self.save()


@contextmanager
def journal_for(
    checkpoint: str | os.PathLike[str] | None,
    identity: Identity,
    rng: RngLike,
) -> Iterator[Journal]:
    """It is saved before the work starts, and again however the work ends."""
    if checkpoint is None:
        yield Journal(as_seed(rng))
        return
    path = Path(checkpoint).absolute()
    require_writable(path)
    if path.exists():
        journal = _resume(path, identity, None if rng is None else as_seed(rng))
    else:
        journal = Journal(as_seed(rng), path, {"job": identity.job, "code": identity.users_code()})
        journal.write()
    try:
        yield journal
    finally:
        journal.save()


def _resume(path: Path, identity: Identity, seed: int | None) -> Journal:
    def refusal(cause: str) -> ValueError:
        return ValueError(
            f"the checkpoint {path} {cause}. It is untouched; use another path to start afresh"
        )

    if not path.is_file() or path.stat().st_size > _LARGEST_FILE:
        raise refusal("is not a maxgrowth checkpoint")
    try:
        content = json.loads(path.read_bytes())
    except (ValueError, RecursionError) as error:
        raise refusal(f"is damaged, or is not a checkpoint: it is not JSON ({error})") from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise refusal("is not a maxgrowth checkpoint")
    version = content.get("version")
    if isinstance(version, int) and version > VERSION:
        raise refusal(f"has the newer format {version}; upgrade maxgrowth to read it")
    if content.pop("sha256", None) != digest(content):
        raise refusal("is damaged: its checksum does not match")
    if missing := {"job", "seed", "results", "stages"} - content.keys():
        raise refusal(f"is damaged: it has no {min(missing)}")
    try:
        content = checkpoint_format_1.upgraded(content, identity)
        content = checkpoint_of_0_2.upgraded(content, identity)
        code = identity.matched(content)
    except AnotherJob as cause:
        raise refusal(str(cause)) from None
    if seed not in (None, content["seed"]):
        raise refusal(f"belongs to another job: its seed is {content['seed']!r}, not {seed!r}")
    journal = Journal(content["seed"], path, {"job": identity.job, "code": code})
    try:
        content = checkpoint_of_0_4.upgraded(content, identity)
        journal.results = checkpoint_format_1.reviewed_results(content, identity)
        journal.least_seconds = float(content.get("least_seconds", 0))
        journal.time_limits = dict(content.get("time_limits", {}))
        journal.stages = {
            index: {key: Tally.from_dict(tally) for key, tally in stages.items()}
            for index, stages in content["stages"].items()
        }
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise refusal(f"is damaged: {error!r}") from None
    return journal
