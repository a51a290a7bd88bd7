"""Finds installed fonts for the letters that Matplotlib's own font lacks, such as Chinese ones."""

import functools
from collections.abc import Iterator

from matplotlib import font_manager, ft2font, rcParams

from maxgrowth._support.notices import warn


def families_for(text: str) -> list[str]:
    """The usual ones, and after them any that the text needs. It warns of letters that none has."""
    families = list(rcParams["font.family"])
    lacking = {ord(letter) for letter in text if letter.isprintable()}
    for family in families:
        lacking -= _letters(font_manager.findfont(font_manager.FontProperties(family=[family])))
    for font in _installed() if lacking else ():
        # Matplotlib's last resort has a box for every letter.
        if lacking & _letters(font.fname) and "last resort" not in font.name.casefold():
            lacking -= _letters(font.fname)
            families.append(font.name)
        if not lacking:
            break
    if lacking:
        warn(
            "no installed font has some letters of the names, so they are drawn as boxes; install "
            "one, such as Noto Sans CJK for Chinese, Japanese and Korean"
        )
    return families


def _installed() -> Iterator[font_manager.FontEntry]:
    """Upright ones come first. Matplotlib's list is stored once, and misses any that came later."""
    manager = font_manager.fontManager
    for path in set(font_manager.findSystemFonts()) - {font.fname for font in manager.ttflist}:
        if _letters(path):
            try:
                manager.addfont(path)
            except (OSError, RuntimeError):  # it has only bitmaps
                continue
    yield from sorted(manager.ttflist, key=lambda f: (f.style != "normal", f.weight != 400, f.name))


@functools.lru_cache(maxsize=16)
def _letters(path: str) -> frozenset[int]:
    try:
        return frozenset(ft2font.FT2Font(path).get_charmap())
    except (OSError, RuntimeError):
        return frozenset()
