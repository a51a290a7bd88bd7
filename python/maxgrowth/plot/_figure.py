"""A figure that journals accept. It imports Matplotlib, so style.py loads it only when needed."""

from typing import Any

import matplotlib
from matplotlib.figure import Figure

_TRUE_TYPE = 42


class PrintableFigure(Figure):
    """A Figure whose PDF and PostScript files embed TrueType fonts."""

    def savefig(self, fname: Any, **keywords: Any) -> None:
        """With TrueType fonts in place of Matplotlib's Type 3, and no change to its settings."""
        # A file of several pages embeds its fonts later, by the settings as they are then.
        kinds = () if hasattr(fname, "attach_note") else ("pdf.fonttype", "ps.fonttype")
        with matplotlib.rc_context(dict.fromkeys(kinds, _TRUE_TYPE)):  # type: ignore[arg-type]
            super().savefig(fname, **keywords)
