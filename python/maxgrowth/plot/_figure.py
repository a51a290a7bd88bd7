"""A figure that journals accept. It imports Matplotlib, so style.py loads it only when needed."""

from typing import Any

import matplotlib
from matplotlib.figure import Figure

from maxgrowth._support.notices import ignoring

_TRUE_TYPE = 42
_OF_A_LETTER = "Glyph .* missing from|Matplotlib currently does not support"


class PrintableFigure(Figure):
    """A Figure whose PDF and PostScript files embed TrueType fonts."""

    def draw(self, renderer: Any) -> None:
        """Letters that no font has were warned of once, and Matplotlib would do so for each."""
        with ignoring(UserWarning, message=_OF_A_LETTER):
            super().draw(renderer)

    def savefig(self, fname: Any, **keywords: Any) -> None:
        """With TrueType fonts in place of Matplotlib's Type 3, and no change to its settings."""
        # A file of several pages embeds its fonts later, by the settings as they are then.
        kinds = () if hasattr(fname, "attach_note") else ("pdf.fonttype", "ps.fonttype")
        with (
            matplotlib.rc_context(dict.fromkeys(kinds, _TRUE_TYPE)),  # type: ignore[arg-type]
            ignoring(UserWarning, message=_OF_A_LETTER),
        ):
            super().savefig(fname, **keywords)
