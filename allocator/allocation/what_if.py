"""A row with some of its facts changed."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, Any

from allocator.core.cells import as_text, quoted
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Input, LookedUp
from allocator.core.mpans import MSID_DIGITS
from allocator.engine.vocabulary import Value, Vocabulary
from allocator.portfolio.extracts import ssc_in_mtc
from allocator.portfolio.rows import Row, columns_named, read_row
from allocator.portfolio.site_members import TOTALS, Member, member, site_facts
from allocator.portfolio.site_totals import start_of

if TYPE_CHECKING:
    from allocator.portfolio.portfolio import Portfolio


def changed(row: Row, values: Mapping[str, Value | None]) -> Row:
    """For a row that is in force and stays on its site, whose totals move with it. None makes a blank."""
    new = _overlaid(row, values)
    return new if member(new.facts) == member(row.facts) else new.on_site(_neighbours(row), start_of(row))


def rest_of_site(row: Row, name: str) -> float:
    """What the site's other MPANs are known to add to this figure of the row's."""
    if name not in TOTALS or not (own := member({**row.facts, name: 0.0})):
        return 0.0
    return float(site_facts((own, *_neighbours(row))).get(TOTALS[name], 0.0))


def connected(row: Row, portfolio: "Portfolio", on: date) -> list[Row]:
    """The rows of its connection, with their sites' totals, as if this row stood so in the portfolio."""
    rows = portfolio.sharing(Input.CONNECTION_ID, [row], on)
    members = [each for each in portfolio.sharing(Input.SITE_ID, rows, on) if LookedUp.SITE_MPANS in each.facts]

    def on_its_site(own: Row) -> Row:
        same = (each for each in members if each.facts[Input.SITE_ID] == own.facts[Input.SITE_ID])
        others = (each for each in same if each is not own and (own.key is None or each.key != own.key))
        return own.on_site(tuple(filter(None, (member(each.facts) for each in others))), on)

    return [on_its_site(each) if Input.SITE_ID in each.facts else each for each in rows]


def rebanded(rows: list[Row], before: Row, edited: Row, portfolio: "Portfolio", on: date) -> list[Row]:
    """The rows, with the figures that their sites' histories give once the portfolio's row `before` is `edited`."""
    banding = portfolio.banding
    if before.typed == edited.typed or not (edited.key and banding):
        return rows
    if not banding.has_history({*portfolio.columns, *edited.facts}):
        return rows
    history, since = portfolio.history([str(edited.facts[Input.MPAN])]), before.facts.get(Input.EFFECTIVE_FROM)
    others = [row for row in map(history.record, range(history.height)) if row.facts.get(Input.EFFECTIVE_FROM) != since]
    return banding.after_edit([*others, edited], rows, on)


def _overlaid(row: Row, values: Mapping[str, Value | None]) -> Row:
    return replace(row, facts={name: value for name, value in {**row.facts, **values}.items() if value is not None})


def _neighbours(row: Row) -> tuple[Member, ...]:
    """A recorded row has only its site's totals, so stand-ins hold what those leave once its own share is taken."""
    if row.neighbours is not None or Input.SITE_ID not in row.facts:
        return row.neighbours or ()
    facts: dict[str, Any] = row.facts
    if LookedUp.SITE_MPANS not in facts:
        return (Member(None, None, None),)
    kva, kwh = (facts[total] - facts[name] if {name, total} <= facts.keys() else None for name, total in TOTALS.items())
    # The totals do not show whether another MPAN shares its connection.
    rest = Member(None, None if Input.CONNECTION_ID in facts else kva, kwh)
    others = int(facts[LookedUp.SITE_MPANS]) - 1
    return (rest, *[Member(None, 0.0, 0.0)] * others)[:others]


def with_cells(row: Row, cells: Mapping[str, object], vocabulary: Vocabulary, on: date) -> Row:
    """The row with these cells typed over its own, as if it were alone on its site."""
    if not cells:
        return row
    core = row.facts.get(Input.MPAN)
    mpan: dict[str, object] = {Input.MSID if len(str(core)) == MSID_DIGITS else Input.MPAN: core}
    # Every column gets a value here, so that those which are being made blank are named too.
    named = read_row(mpan | {key: as_text(cell) or "?" for key, cell in cells.items()}, vocabulary, on, row.number)
    if named.warnings:
        raise InputError(" ".join(named.warnings))
    if unread := [key for key in cells if key not in columns_named(cells, vocabulary)]:
        raise InputError(f"{quoted(unread[0])} is not a portfolio column.")
    new = read_row({**mpan, **cells}, vocabulary, on, row.number)
    names = [name for name in named.typed if name not in mpan]
    if Input.MTC in names and ssc_in_mtc(new.typed.get(Input.MTC)):
        names.append(Input.SSC)
    # A code typed under either name is the registered one, so the row's other code must not outrank it.
    if any(name in new.typed for name in (Input.LLFC, Input.DUOS_TARIFF_ID)):
        names += [Input.LLFC, Input.DUOS_TARIFF_ID]
    typed = {name: text for name, text in row.typed.items() if name not in names}
    typed |= {name: new.typed[name] for name in names if name in new.typed}
    if row.facts[LookedUp.ROW_STATE] == new.facts[LookedUp.ROW_STATE] == "ok":
        return replace(_overlaid(row, {name: new.facts.get(name) for name in names}), typed=typed).on_site((), on)
    if row.facts[LookedUp.ROW_STATE] == "conflicting":
        raise InputError(f"Facts cannot be changed until this is put right. {row.facts[LookedUp.ROW_PROBLEM]}")
    # What the file's own conventions made of a cell stands, so it is the value that is read again.
    kept = {name: text if name in (Input.MPAN, *names) else row.facts.get(name, text) for name, text in typed.items()}
    return replace(read_row(kept, vocabulary, on, row.number), typed=typed)
