"""A row with some of its facts changed."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from allocator.core.cells import as_text, quoted
from allocator.core.errors import InputError
from allocator.engine.vocabulary import Value, Vocabulary
from allocator.portfolio.extracts import TARIFF_ID, ssc_in_mtc
from allocator.portfolio.rows import Row, columns_named, read_row

_SITE_TOTALS = ("mic_kva", "annual_kwh")


def changed(row: Row, values: Mapping[str, Value | None]) -> Row:
    """None makes a blank. A site's totals move with its MPAN's figures."""
    facts: dict[str, Value | None] = {**row.facts, **values}
    for name in (name for name in _SITE_TOTALS if name in values and "site.mpans" in facts):
        total, old, new = row.facts.get(f"site.{name}"), row.facts.get(name), values[name]
        if isinstance(total, float) and isinstance(old, float) and isinstance(new, float):
            facts[f"site.{name}"] = total - old + new
        else:
            facts[f"site.{name}"] = new if facts["site.mpans"] == 1 else None
    return replace(row, facts={name: value for name, value in facts.items() if value is not None})


def with_cells(row: Row, cells: Mapping[str, object], vocabulary: Vocabulary, on: date) -> Row:
    """The row with these cells typed over its own."""
    if not cells:
        return row
    mpan = {"msid" if len(str(row.facts.get("mpan"))) == 4 else "mpan": row.facts.get("mpan")}
    # Every column gets a value here, so that those which are being made blank are named too.
    named = read_row(mpan | {key: as_text(cell) or "?" for key, cell in cells.items()}, vocabulary, on, row.number)
    if named.warnings:
        raise InputError(" ".join(named.warnings))
    if unread := [key for key in cells if key not in columns_named(cells, vocabulary)]:
        raise InputError(f"{quoted(unread[0])} is not a portfolio column.")
    new = read_row({**mpan, **cells}, vocabulary, on, row.number)
    names = [name for name in named.typed if name not in mpan]
    if "mtc" in names and ssc_in_mtc(new.typed.get("mtc")):
        names.append("ssc")
    # A code typed under either name is the registered one, so the row's other code must not outrank it.
    if any(name in new.typed for name in ("llfc", TARIFF_ID)):
        names += ["llfc", TARIFF_ID]
    typed = {name: text for name, text in row.typed.items() if name not in names}
    typed |= {name: new.typed[name] for name in names if name in new.typed}
    if row.facts["row.state"] == new.facts["row.state"] == "ok":
        return replace(changed(row, {name: new.facts.get(name) for name in names}), typed=typed)
    if row.facts["row.state"] == "conflicting":
        raise InputError(f"Facts cannot be changed until this is put right. {row.facts['row.problem']}")
    # What the file's own conventions made of a cell stands, so it is the value that is read again.
    kept = {
        name: text if name == "mpan" or name in names else row.facts.get(name, text) for name, text in typed.items()
    }
    again = read_row(kept, vocabulary, on, row.number)
    return replace(again, typed=typed)
