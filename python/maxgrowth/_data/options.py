"""What the user has said about a file."""

from typing import NamedTuple

WAY_OUT = "write -inf for no edge, or remove the row"


class Options(NamedTuple):
    """None leaves a choice to the reader. The last three fields are words for its messages."""

    column: str | None = None
    decimal: str | None = None
    header: bool | None = None
    delimiter: str | None = None
    keep_totals: bool = False
    sheet: str | None = None
    wants_bare_numbers: bool = False
    """Whether a spreadsheet's 40% is 0.4, and its "2 days" 2, if the whole column is in days."""
    sheet_option: str = "sheet"
    column_option: str = "--column"
    if_missing: str = WAY_OUT
