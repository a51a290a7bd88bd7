"""Figures and axes in one style. Matplotlib is imported only when it is needed."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from maxgrowth._support.files import replacing
from maxgrowth._wording import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FORMATS = (".png", ".pdf", ".svg")

# Distinct in grey print, and to colour-blind readers.
BLUE, RED, GREEN, PURPLE = "#1f5fa8", "#c8401e", "#2a8a62", "#7a4fa3"

_LONGEST_TITLE = 68
_FIGURE: dict[str, Any] = {"figsize": (6.0, 4.0), "layout": "constrained"}


def require_matplotlib() -> None:
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise ImportError(
            "pictures need Matplotlib. Install the extra maxgrowth[plot]: in a checkout, "
            'pip install ".[plot]"'
        ) from None


def verbatim(*texts: str) -> dict[str, Any]:
    """Text properties for what users supply: $ and backslashes stay, and letters get a font."""
    from maxgrowth.plot._fonts import families_for

    fonts = {} if all(map(str.isascii, texts)) else {"fontfamily": families_for("".join(texts))}
    return {"parse_math": False, "usetex": False} | fonts


def _dress(ax: Axes) -> Axes:
    ax.spines[["top", "right"]].set_visible(False)
    ax.set_prop_cycle(color=[BLUE, RED, GREEN, PURPLE, "#b8860b", "0.3"])
    return ax


def axes(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    require_matplotlib()
    from matplotlib import pyplot

    from maxgrowth.plot._figure import PrintableFigure

    return _dress(pyplot.figure(FigureClass=PrintableFigure, **_FIGURE).add_subplot())


def make_room(ax: Axes, width: float, height: float) -> None:
    """Enlarges a figure that this package made, to at least so many inches. A user's own stays."""
    from maxgrowth.plot._figure import PrintableFigure

    if isinstance(figure := ax.figure, PrintableFigure):
        figure.set_size_inches(
            max(figure.get_figwidth(), width), max(figure.get_figheight(), height)
        )


def title(ax: Axes, law: str, vertex_law: str | None = None, graph: str | None = None) -> None:
    """Each part has a line of its own, so that a long law does not push the others out."""
    lines = map(printable, filter(None, (law, vertex_law and f"vertex law {vertex_law}", graph)))
    text = "\n".join(
        line if len(line) <= _LONGEST_TITLE else f"{line[: _LONGEST_TITLE - 4]} ..."
        for line in lines
    )
    ax.set_title(text, fontsize="medium", **verbatim(text))


@contextmanager
def saved_to(path: Path) -> Iterator[Axes]:
    """Axes that need no screen, and are written to the file afterwards."""
    require_matplotlib()
    from maxgrowth.plot._figure import PrintableFigure

    figure = PrintableFigure(**_FIGURE)
    yield _dress(figure.add_subplot())
    with replacing(path) as file:
        figure.savefig(file, format=path.suffix[1:].lower(), dpi=300)
