"""Gives the text of a merged cell to the cells that it covers."""

from typing import TypeAlias

from maxgrowth._data.cells import is_name, is_span_of_time

Grid: TypeAlias = dict[int, dict[int, str]]
"""The filled cells of a sheet, by row and then by column, from 0. The rows are in order."""

_MOST_CELLS = 30_000_000
_TOO_LARGE = "a sheet is too large; delete any stray cells far from the table"


def spread(grid: Grid, merged: list[list[int]]) -> Grid:
    """Each range has its first row and column, and its last. A row or a column that has no cell
    of its own only makes others larger, and stays empty. So do the cells beside a title."""
    if sum(max(cells) + 1 for cells in grid.values()) > _MOST_CELLS:
        raise ValueError(_TOO_LARGE)
    if not merged:
        return grid
    last_row = max(grid, default=0)
    columns = sorted({column for cells in grid.values() for column in cells})
    covered = []
    for top, left, bottom, right in merged:
        text = grid.get(top, {}).get(left, "")
        across = [column for column in columns if left <= column <= right]
        is_a_title = right > left and bool(text) and _is_a_title(text, grid[top])
        for row in filter(grid.__contains__, range(top, min(bottom, last_row) + 1)):
            covered += [(row, j, text if j == left or not is_a_title else "") for j in across]
        if len(covered) > _MOST_CELLS:
            raise ValueError(_TOO_LARGE)
    # Some programs keep the values that a merge hides.
    for row, column, text in covered:
        grid[row][column] = text
    filled = ((row, {j: text for j, text in cells.items() if text}) for row, cells in grid.items())
    return {row: cells for row, cells in filled if cells}


def _is_a_title(text: str, row: dict[int, str]) -> bool:
    """It is alone in its row, or is words beside numbers. A header has nothing but words."""
    return len(row) == 1 or (_is_words(text) and not all(map(_is_words, row.values())))


def _is_words(text: str) -> bool:
    return is_name(text.strip()) and not is_span_of_time(text.strip())
