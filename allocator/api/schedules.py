"""What charging data is held: list, show, lint and compare schedules."""

import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import asdict, dataclass, replace
from datetime import timedelta
from decimal import Decimal

import polars as pl

from allocator.api.common import Day
from allocator.api.workspace import Workspace
from allocator.core.days import charging_year, read_day
from allocator.core.errors import InputError, suggestion
from allocator.core.words import counted
from allocator.engine.parameters import read_parameters
from allocator.files.delimited.body import FORMULA_START
from allocator.reference import diff
from allocator.reference.library import Library
from allocator.reference.lint import schedules as lint
from allocator.reference.listings import SECTIONS, Row
from allocator.reference.model import SITE_RATES, TARIFF_RATES, rate_unit
from allocator.reference.schedule import Edition
from allocator.reference.selection import distributor_id, group_id, matches, schedule_in_force
from allocator.reference.store.adding import Store

_EDITION = ("distributor", "gsp_group", "effective_from")
_PROVENANCE = ("source", "note")


@dataclass(frozen=True)
class Listing:
    """Rows of text, dates and exact decimals, each with every one of `columns`."""

    columns: tuple[str, ...]
    rows: list[Row]
    summary: str
    # Doubts about the rows, and any files to import again. Show them with the rows.
    warnings: tuple[str, ...] = ()
    # How many rows of a lint are errors.
    errors: int = 0

    @property
    def figures(self) -> list[str]:
        """The columns that hold decimals and nothing else."""
        return [name for name in self.columns if {type(row[name]) for row in self.rows} - {type(None)} == {Decimal}]

    @property
    def risky_columns(self) -> list[str]:
        """Those with a publisher's text that a spreadsheet would run. A negative rate is no formula."""
        cells = ((name, cell) for row in self.rows for name, cell in row.items() if isinstance(cell, str))
        return sorted({name for name, cell in cells if re.match(f"'*{FORMULA_START}", cell)})

    def frame(self, as_printed: bool = False) -> pl.DataFrame:
        """Figures are numbers or, `as_printed`, text with the publisher's digits."""
        numbers = () if as_printed else self.figures
        columns = []
        for name in self.columns:
            cells = [f"{cell:f}" if isinstance(cell := row[name], Decimal) else cell for row in self.rows]
            column = pl.Series(name, cells, dtype=pl.String if all(cell is None for cell in cells) else None)
            columns.append(column.cast(pl.Float64) if name in numbers else column)
        return pl.DataFrame(columns)


def list_schedules(
    distributor: str | None = None,
    gsp_group: str | None = None,
    on: Day = None,
    *,
    revisions: bool = False,
    workspace: Workspace | None = None,
) -> Listing:
    """The schedules in use, of every year unless `on` is given. `revisions` adds the workbooks that are not in use."""
    workspace = workspace or Workspace()
    library = workspace.library()
    in_use = library.editions()
    held = Store(workspace.home).revisions()
    stamps: dict[Edition, tuple[str | None, str | None]] = {
        each.edition: (each.imported_at, each.file_sha256) for each in held if each.in_use
    }
    entries = [(edition, True, *stamps.get(edition, (None, None))) for edition in in_use]
    if revisions:
        unused = (each for each in held if not (each.in_use and each.edition in in_use))
        entries += [(each.edition, False, each.imported_at, each.file_sha256) for each in unused]
    wanted = _wanted(library, distributor, gsp_group, on)
    rows: list[Row] = [
        asdict(edition)
        | {"name": library.distributor_name(edition.distributor), "in_use": used}
        | {"origin": "imported" if edition.imported else "rule pack", "imported_at": stamp, "sha256": digest}
        for edition, used, stamp, digest in entries
        if wanted(edition)
    ]
    rows.sort(key=lambda row: [str(row[name]) for name in _EDITION])
    columns = ("distributor", "name", "gsp_group", "effective_from", "effective_to", "status", "origin", "source")
    summary = f"{counted(len(rows), 'schedule')}. {counted(len(library.mdd_tables()), 'MDD table')} held."
    advice = _advice(library, filter(wanted, in_use))
    return _listing((*columns, "in_use", "imported_at", "sha256") if revisions else columns, rows, summary, advice)


def list_mdd(*, workspace: Workspace | None = None) -> Listing:
    """The Market Domain Data tables in use."""
    library = (workspace or Workspace()).library()
    rows = [asdict(entry) for entry in library.mdd_tables()]
    columns = ("table", "version", "rows", "extract", "source", "imported_at")
    return _listing(columns, rows, f"{counted(len(rows), 'MDD table')}.", _advice(library, ()))


def show_schedule(
    distributor: str,
    gsp_group: str | None = None,
    on: Day = None,
    *,
    section: str = "tariffs",
    sources: bool = False,
    workspace: Workspace | None = None,
) -> Listing:
    """One section of the schedule in force. `sources` adds where each row was printed, and any doubt about it."""
    _check_section(section, SECTIONS)
    library = (workspace or Workspace()).library()
    schedule = schedule_in_force(library, distributor, gsp_group, read_day(on))
    rows = list(SECTIONS[section].rows(schedule))
    further = [name for row in rows for name in row if name not in _PROVENANCE]
    columns = dict.fromkeys((*SECTIONS[section].columns, *further, *(_PROVENANCE if sources else ())))
    summary = _title(schedule.edition, library) + ("" if rows else f" It has nothing under {section}.")
    doubts = dict.fromkeys(str(row["note"]) for row in rows if row.get("note"))
    advice = _advice(library, [schedule.edition]) if section == "sscs" else ()
    return _listing(columns, rows, summary, (*doubts, *advice))


def rate_units(columns: Iterable[str]) -> dict[str, str]:
    """Of those columns of a section that hold a rate."""
    rates = {name: name.removesuffix("_a_month") for name in columns}
    known = (*TARIFF_RATES, *SITE_RATES, "day", "night")
    return {name: rate_unit(rate, "day" if rate == name else "month") for name, rate in rates.items() if rate in known}


def lint_schedules(
    distributor: str | None = None, gsp_group: str | None = None, on: Day = None, *, workspace: Workspace | None = None
) -> Listing:
    """Publishers' mistakes, and disagreements with MDD, a host or the rule pack. Of every year unless `on` is given."""
    workspace = workspace or Workspace()
    library = workspace.library()
    wanted = _wanted(library, distributor, gsp_group, on)
    schedules = [schedule for schedule in library.all_schedules() if wanted(schedule.edition)]
    if not schedules:
        raise InputError("No such schedule is held, so there is nothing to check. See `duos schedules list`.")
    parameters = read_parameters(workspace.pack.files.document("parameters.yaml"))
    rows: list[Row] = [
        {"level": problem.level, **asdict(problem.edition), **asdict(problem.caution)}
        for problem in lint.lint_schedules(schedules, library, parameters)
    ]
    errors = sum(row["level"] == "error" for row in rows)
    found = f"{counted(errors, 'error')}, {counted(len(rows) - errors, 'warning')}"
    summary = " ".join([f"{counted(len(schedules), 'schedule')}: {found}.", *lint.not_checked(schedules, library)])
    return replace(_listing(("level", *_EDITION, "kind", "place", "problem"), rows, summary), errors=errors)


def diff_schedules(
    distributor: str,
    gsp_group: str | None = None,
    before: Day = None,
    after: Day = None,
    *,
    section: str | None = None,
    workspace: Workspace | None = None,
) -> Listing:
    """What changed between the schedules in force on two days: by default, today's and the year before's."""
    if section is not None:
        _check_section(section, diff.SECTIONS)
    library = (workspace or Workspace()).library()
    last = read_day(after)
    first = charging_year(last)[0] - timedelta(days=1) if before is None else read_day(before)
    new = schedule_in_force(library, distributor, gsp_group, last)
    old = schedule_in_force(library, distributor, new.edition.gsp_group, first)
    rows: list[Row] = [
        asdict(change) | {"difference": change.difference, "percent": change.percent}
        for change in diff.diff_schedules(old, new, library.catalogue)
        if section in (None, change.section)
    ]
    summary = f"Before: {_title(old.edition, library)}\nAfter: {_title(new.edition, library)}"
    columns = ("section", "item", "field", "before", "after", "difference", "percent")
    return _listing(columns, rows, f"{summary}\n{counted(len(rows), 'change')}.")


def _listing(columns: Collection[str], rows: Iterable[Row], summary: str, warnings: tuple[str, ...] = ()) -> Listing:
    whole = [{name: row.get(name) for name in columns} for row in rows]
    return Listing(tuple(columns), whole, summary, warnings)


def _advice(library: Library, editions: Iterable[Edition]) -> tuple[str, ...]:
    advice = library.to_import_again(editions)
    return (advice,) if advice else ()


def _wanted(library: Library, distributor: str | None, gsp_group: str | None, on: Day) -> Callable[[Edition], bool]:
    asked = distributor_id(distributor, library), group_id(gsp_group, library), None if on is None else read_day(on)
    return lambda edition: matches(edition, *asked)


def _check_section(section: str, known: Iterable[str]) -> None:
    if section not in known:
        raise InputError(f"There is no section '{section}'.{suggestion(section, known)} Use {', '.join(known)}.")


def _title(edition: Edition, library: Library) -> str:
    name = library.distributor_name(edition.distributor) or "Distributor"
    span = f"{edition.effective_from} to {edition.effective_to}"
    return f"{name} ({edition.distributor}), {edition.gsp_group}, {span}, {edition.status}, from {edition.source}."
