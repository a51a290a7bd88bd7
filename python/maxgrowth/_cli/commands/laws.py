"""The names that law text knows."""

import inspect

from maxgrowth._cli import options
from maxgrowth._laws.law_text import evaluation, registry


def laws(plugin: options.Plugins = None) -> None:
    """List the laws (distributions) that LAW can name.

    \b
    Example:
      maxgrowth laws
    """
    options.load_plugins(plugin)
    for entry in registry.entries():
        summary = (inspect.getdoc(entry.factory) or "").partition("\n")[0]
        print(f"{evaluation.signature(entry)}  [{entry.origin}]\n    {summary}".rstrip())
    print("scipy.NAME(...)\n    Any distribution of scipy.stats, such as scipy.beta(2, 3).")
