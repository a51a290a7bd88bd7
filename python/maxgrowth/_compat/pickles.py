"""Pickles name classes and functions by their modules, and hold the fields of their release."""

import importlib
import sys
from typing import Any

# Each module that a stored pickle may name, and the one that now has those names.
_MOVED = {
    "_laws.callback": "_laws.users_code.callback",
    "_laws.plugin": "_laws.plugins.pickling",
    "_laws.portable": "_laws.identity.portable",
    "_laws.registry": "_laws.law_text.registry",
    "_laws.scipy": "_laws.scipy_laws.law",
    "_laws.text": "_laws.law_text.evaluation",
    "_plans.calendar": "_planning.calendar",
    "_plans.plan": "_planning.plan",
    "_plans.reading": "_planning.reading.api",
    "_plans.risk": "_planning.risk",
    "_plans.working_time": "_planning.working_time",
    "_schedule.api": "_planning.scheduling.api",
    "_schedule.link": "_planning.link",
    "_schedule.result": "_planning.scheduling.result",
    "_schedule.risks": "_planning.scheduling.risks",
}


def keep_old_names() -> None:
    for old, new in _MOVED.items():
        sys.modules[f"maxgrowth.{old}"] = importlib.import_module(f"maxgrowth.{new}")


def estimate_fields(stored: dict[str, Any]) -> dict[str, Any]:
    """Release 0.1.0 stored no quantity, and its variances look like burnt-in constants."""
    is_unclear = stored["method"] == "forward" and not stored["unbiased"]
    return {"quantity": "unknown" if is_unclear else "constant"} | stored
