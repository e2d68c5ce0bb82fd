"""One disputed charge: who must hear it, whether it is complete, how far back it goes, and the money."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields, replace
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from allocator.allocation.records.recording import source_details
from allocator.api.charges import read_readings, sources_of
from allocator.api.common import Source, open_source, reading
from allocator.api.workspace import Workspace
from allocator.consumption.model import Channel, ReadingOptions, Stamp, Zone
from allocator.core.days import read_day
from allocator.core.errors import InputError
from allocator.disputes.case import FIELDS, READ_AS
from allocator.disputes.case_reading import case_document, read_case
from allocator.disputes.investigation import Investigation
from allocator.disputes.kept_rows import as_cells, bearing_on
from allocator.disputes.likeness import first_held
from allocator.disputes.model import DisputedPeriod, Outcome, plain, reworded
from allocator.disputes.pricing import Given
from allocator.disputes.pricing import OtherRates as OtherRates
from allocator.disputes.register.claiming import fields_of
from allocator.disputes.sides import sides
from allocator.disputes.standing import StandingBills
from allocator.files.options import ReadOptions
from allocator.reports.case_file import documents, pictures
from allocator.reports.case_file.summary import summary

# Among a claim's choices: what the user said of each consumption file, as a ChosenFile.
DESCRIBED = "files"


class Dispute:
    """What an investigation found. `to_dict` gives what `duos dispute --format json` prints."""

    def __init__(self, outcome: Outcome, provenance: documents.Provenance) -> None:
        self._outcome, self._provenance = outcome, provenance

    @property
    def periods(self) -> pl.DataFrame:
        """The backdated periods, with exact amounts."""
        names = [each.name for each in fields(DisputedPeriod) if each.name != "components"]
        types: dict[str, Any] = {name: pl.Decimal(38, 2) if name.endswith("_gbp") else pl.String for name in names}
        rows = [[getattr(period, name) for name in names] for period in self._outcome.periods]
        types |= {"first": pl.Date, "last": pl.Date, "standing_only": pl.Boolean}
        return pl.DataFrame(rows, types, orient="row").rename({"first": "from", "last": "to"})

    def to_dict(self) -> dict[str, Any]:
        return {**plain(self._outcome), "summary": plain(summary(self._outcome))}

    def _reworded(self, plain: Callable[[str], str]) -> "Dispute":
        """For documents whose reader has no terminal. What the user typed is left as it is."""
        return Dispute(reworded(self._outcome, plain), self._provenance)

    def case_file(self) -> str:
        """An HTML page of the facts, both allocations, the sums and the audit ids."""
        return documents.case_file(self._outcome, self._provenance)

    def request_letter(self) -> str:
        """An HTML draft of the request itself."""
        return documents.request_letter(self._outcome)

    def timeline_svg(self, *, narrow: bool = False) -> str:
        return pictures.dispute_picture(self._outcome, pictures.NARROW if narrow else pictures.WIDE)

    def money_svg(self, *, narrow: bool = False) -> str:
        return pictures.money_picture(self._outcome, pictures.NARROW if narrow else pictures.WIDE)


def investigate(
    case: Path | str | Mapping[str, Any],
    *,
    portfolio: "Source | None" = None,
    consumption: "Source | Sequence[Source] | None" = None,
    on: date | str | None = None,
    host_rates: bool = False,
    estimate_rates: bool = False,
    clock: Zone | None = None,
    stamp: Stamp | None = None,
    channel: Channel | None = None,
    options: ReadOptions | None = None,
    workspace: Workspace | None = None,
) -> Dispute:
    """Judge and price a case, and record the decisions.

    `case` is a file's path, or a mapping of its fields. A mapping may not name files, so pass them as `portfolio` and
    `consumption`, which also replace those that a file names. `on` is the day of the request if the case gives none.
    """
    metering: dict[str, Any] = {"clock": clock, "stamp": stamp, "channel": channel}
    others = OtherRates(host_rates, estimate_rates)
    return prepare(case, portfolio, consumption, on, others, options, workspace or Workspace(), **metering).run()


class PreparedCase(NamedTuple):
    """A case whose files have been read. Nothing is recorded until it is run."""

    files: list[Path]
    run: Callable[[], Dispute]
    # The portfolio and the consumption, wherever they were named.
    sources: "tuple[Source, Sequence[Source]]"
    # What a saved case needs in order to be priced in the same way.
    choices: dict[str, Any]


def prepare(
    case: Path | str | Mapping[str, Any],
    portfolio: "Source | None",
    consumption: "Source | Sequence[Source] | None",
    on: date | str | None,
    others: OtherRates,
    options: ReadOptions | None,
    workspace: Workspace,
    files: Sequence[Mapping[str, Any]] = (),
    **metering: Any,
) -> PreparedCase:
    """`files` is what a saved case has kept of how its consumption was read."""
    if not isinstance(case, Path | str | Mapping):
        raise InputError(f"A case is a file's path or a mapping, not a {type(case).__name__}.")
    said, options = ReadingOptions(**metering), options or ReadOptions()
    allocator = workspace.allocator()
    source = case if isinstance(case, Mapping) else Path(case)
    read, warnings = read_case(document := case_document(source), allocator.vocabulary, read_day(on), options.dates)
    if on is not None and read_day(on) != read.requested:
        warnings.append(f"The case was requested on {read.requested}, so {read_day(on)} is not used.")
    if isinstance(source, Path):
        portfolio = beside(source, read.portfolio) if portfolio is None and read.portfolio else portfolio
        consumption = [beside(source, name) for name in read.consumption] if consumption is None else consumption
    if portfolio is None:
        raise InputError(f"The case has no portfolio. {FIELDS['portfolio']}")
    readings = [] if consumption is None else sources_of(consumption)
    with reading(portfolio):
        opened = open_source(portfolio, allocator, options)
        histories = bearing_on(allocator, opened, [read.mpan], read.correction)
    # The sheet and the joined files are the portfolio's.
    of_readings = replace(options, sheet=options.other_sheet, join=())
    if files or READ_AS in document.data:
        from allocator.api import read_as

        if READ_AS in document.data:
            files = [*files, *read_as.in_case_file(document, read.consumption)]
        files = read_as.as_read(readings, files, said, options, workspace)
        of_readings = read_as.options_with(files, of_readings, workspace)
    used = read_readings(readings, said, of_readings) if readings else None
    names = [each.name if isinstance(each, Path) else "a frame" for each in readings]
    details = source_details(opened) | {"consumption": names, **others._asdict()}
    # So that the case can be opened from the trail, whether or not it is saved.
    details["case"] = {"fields": fields_of(read), "rows": as_cells(allocator, histories)}
    given = Given(used, others, first_held(opened), StandingBills(allocator))
    investigation = Investigation(allocator, read, sides(allocator, histories, read), given)
    opened.check_holds_on(read.incorrect_since or read.requested)
    warnings += [*opened.warnings, *(used.notes if used else ())]

    def run() -> Dispute:
        with workspace.recording(allocator, "dispute", details) as recording:
            outcome = investigation.outcome(recording, warnings)
            record = recording.commit()
        pack = allocator.pack.files.digest
        return Dispute(outcome, documents.Provenance(opened.name, opened.sha256, names, pack, record))

    inputs = (source, portfolio, *readings, *options.join)
    paths = [Path(each) for each in inputs if isinstance(each, Path | str)]
    return PreparedCase(paths, run, (portfolio, readings), others._asdict() | metering | {DESCRIBED: files})


def check_case(case: Mapping[str, Any], on: date, workspace: Workspace) -> None:
    """Raises InputError if the fields themselves cannot be used, whatever the files hold."""
    read_case(case_document(case), workspace.pack.job().vocabulary, on)


def beside(case: Path, name: str) -> Path:
    if not name.isprintable():
        raise InputError(f"{case.name}: {name!r} is not a file's name. Put a path with backslashes in single quotes.")
    path = case.parent / name
    # A case written on Windows.
    return path if path.exists() else case.parent / name.replace("\\", "/")
