"""Settles what each column of a plan is for, where its name is not enough."""

from typing import NamedTuple

from maxgrowth._data.account import Account
from maxgrowth._data.options import Options
from maxgrowth._planning.reading.table import advice, constraints, ids, links, outline, selection
from maxgrowth._planning.reading.table.body import Body


class Settled(NamedTuple):
    """Its body has the columns that are read. The rest is what they had to be read for."""

    body: Body
    keys: ids.Keys
    links: list[links.Link]
    parents: outline.Parents
    rows: list[int]
    """Those of the tasks and their summaries."""


def settled(body: Body, options: Options, account: Account, *, has_dates: bool) -> Settled:
    """Each step needs those before it: the ids, the links, the outline, the rows that count, and
    their dates. A column whose cells do not fit its name is left out, for `unread` to tell of."""
    advice.require_roles(body)
    body.require_rows()
    body = body.without(*selection.misfits(body))
    body, keys = ids.find(body, links.main_role(body), options, account)
    if not any(keys.ids) and "name" not in body.roles:
        body = body.with_role("id", _only_column_of_ids(body))
        keys = keys._replace(ids=body.cells("id"))
    body, found = links.read(body, keys, account)
    linked, last = selection.ends_of(found), len(body.rows) - 1
    if not options.keep_totals and body.is_timed[last] and keys.ids[last] and last not in linked:
        selection.require_no_total(body, keys.ids, [last])  # before it can spoil the outline
    body, parents = outline.read(body, found, account)
    rows = selection.rows_that_count(body, parents, linked, account)
    body = body.without(*constraints.misfits(body, rows, has_dates=has_dates))
    return Settled(body, keys, found, parents, rows)


def _only_column_of_ids(body: Body) -> list[int]:
    """For a table with no links that would show which it is."""
    fitting = [index for index in body.free_columns if ids.could_be_ids(body, index)]
    if len(fitting := body.roles.get("code") or fitting) != 1:
        raise advice.lack(body, ["name"])
    return fitting
