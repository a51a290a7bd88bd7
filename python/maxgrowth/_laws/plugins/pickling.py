"""A plugin's law pickles by reference: as the library's path, the law's name and its parameters."""

import copyreg
from pathlib import Path
from typing import Any

from maxgrowth._errors import PluginError
from maxgrowth._laws.law_text import registry
from maxgrowth._laws.plugins.libraries import PluginLaw, factories


def restore(path: str, name: str, parameters: dict[str, float]) -> Any:
    """Stored pickles name this function."""
    try:
        factory = factories(Path(path)).get(name)
    except PluginError as error:
        try:  # another machine may have it installed elsewhere
            factory = registry.find(name).factory
        except ValueError:
            raise error from None
    if factory is None:
        raise PluginError(f"{path} no longer has a law named {name}")
    return factory(**parameters)


copyreg.pickle(PluginLaw, lambda law: (restore, (str(law._path), law._name, law._parameters)))
