"""Upgrades a checkpoint that release 0.2.0 wrote, as it is opened.

It has format 2, but no digest of the parameters. Its digest "code" mixed the builds of plugins with
the bytecode of callbacks.
"""

from typing import Any

from maxgrowth._estimate.identity import Identity
from maxgrowth._laws import view


def upgraded(content: dict[str, Any], identity: Identity) -> dict[str, Any]:
    """Keeps what can still be compared: the draws, and the builds if there is no callback."""
    stored = content["code"]
    if "parameters" in stored:
        return content
    has_callback = any(each.state for law in identity.laws for each in view.code_digests(law))
    kept = ("draws",) if has_callback else ("draws", "code")
    return content | {"code": identity.users_code() | {key: stored[key] for key in kept}}
