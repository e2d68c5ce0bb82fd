"""Deciding rows that are given as mappings, each of which is read on its own."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from allocator.allocation.allocator import Allocator
from allocator.allocation.records.allocations import result_of
from allocator.allocation.records.recording import Recording
from allocator.allocation.result import Mode
from allocator.api.common import open_source
from allocator.api.workspace import Workspace
from allocator.core.cells import Style, as_text
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Decided, Input
from allocator.core.interruption import temporary_folder
from allocator.engine.vocabulary import Fact, Vocabulary
from allocator.files.options import ReadOptions
from allocator.portfolio.extracts import is_bare_ssc
from allocator.portfolio.fields import read_cell
from allocator.portfolio.rows import Row, read_row
from audit import Once

if TYPE_CHECKING:
    import polars as pl

Cells = Mapping[str, object]
Result = dict[str, Any]

# Above this, deciding once for each class of rows repays the cost of making a frame.
MOST_ONE_BY_ONE = 64
# For the frame of `frame_of`, so that no row changes how another is read.
FRAME_OPTIONS = ReadOptions(decimal=".", dates="day-first")
_FRAME_STYLE = Style(FRAME_OPTIONS.decimal, FRAME_OPTIONS.dates)
_MOST_WARNINGS = 20
_BANDED_ON = (Input.MIC_KVA, Input.ANNUAL_KWH, Input.BAND_BASIS_KVA, Input.BAND_BASIS_KWH)


class RowError(InputError):
    """A row's keys cannot be used. `index` counts from zero."""

    def __init__(self, index: int, message: str) -> None:
        super().__init__(message)
        self.index = index


@dataclass(frozen=True)
class Answered:
    on: date
    # One for each MPAN, and one for each row that cannot be read, in the order given.
    results: list[Result]
    warnings: list[str]
    # These are the recorded results of an earlier request with the same idempotency key.
    repeated: bool = False


def decide_rows(
    workspace: Workspace, cells: Sequence[Cells], on: date, mode: Mode, once: Once | None = None
) -> Answered:
    """Decide and record. With `once`, a request that was recorded before is answered from its record."""
    allocator = workspace.allocator()
    rows = read_rows(cells, allocator.vocabulary, on)
    warnings = warnings_of(rows)
    record = workspace.trail.earlier(once) if once and workspace.record else None
    if record is None:
        details = {"on": on.isoformat(), "mode": mode, "source": "a request"}
        with workspace.recording(allocator, "allocate" if mode == "allocate" else "check", details, once) as recording:
            results = _decided(allocator, recording, rows, on, mode, warnings)
            record = recording.commit()
        # Otherwise a retry that was running at the same time has committed first.
        if not record or not recording.run or record.id == recording.run.id:
            return Answered(on, _in_order(results, rows), warnings)
    decisions = workspace.trail.decisions(record.id)
    recorded = [(decision["row"], result_of(decision) | {"decision_id": id}) for id, decision in decisions]
    return Answered(date.fromisoformat(record.details["on"]), _in_order(recorded, rows), warnings, repeated=True)


def read_rows(cells: Sequence[Cells], vocabulary: Vocabulary, on: date) -> list[Row]:
    rows = []
    for index, each in enumerate(cells):
        try:
            rows.append(read_row(each, vocabulary, on, index + 1))
        except InputError as error:
            raise RowError(index, str(error)) from None
    return rows


def warnings_of(rows: Iterable[Row]) -> list[str]:
    distinct = list(dict.fromkeys(warning for row in rows for warning in row.warnings))
    more = len(distinct) - _MOST_WARNINGS
    return distinct[:_MOST_WARNINGS] + ([f"And {more:,} more warnings."] if more > 0 else [])


def frame_of(rows: Sequence[Row], vocabulary: Vocabulary) -> "pl.DataFrame":
    """The rows under our column names and with their own numbers, to be read with FRAME_OPTIONS."""
    import polars as pl

    height = rows[-1].number if rows else 0
    columns: dict[str, list[str | None]] = {Input.MPAN: [None] * height}
    for row in rows:
        # An SSC that was typed in the MTC column has given way there to the top line's MTC.
        displaced = [Input.SSC] if {Input.MTC, Input.SSC} <= row.facts.keys() - row.typed.keys() else []
        for name in (*row.typed, *displaced):
            if name not in columns:
                columns[name] = [None] * height
            columns[name][row.number - 1] = _cell(row, vocabulary[name])
    return pl.DataFrame(columns, schema=dict.fromkeys(columns, pl.String))


def saved(frame: "pl.DataFrame", folder: Path | str, field: str) -> Path:
    """As a file, whose name tells the reader of a message which part of their request is meant."""
    path = Path(folder, f"the request's {field}")
    frame.write_parquet(path)
    return path


def _cell(row: Row, fact: Fact) -> str | None:
    """As typed, unless that would read differently without its own key (`MIC (MVA)`) or decimal mark."""
    value = row.facts.get(fact.name)
    typed = row.typed.get(fact.name, str(value))
    if fact.name == Input.MTC and is_bare_ssc(typed.strip()):
        # Marked as text, it casts no doubt on the other rows' MTCs.
        return f"'{typed}"
    if not fact.ordered or value is None:
        return typed
    try:
        return typed if read_cell(fact, typed, _FRAME_STYLE) == value else as_text(value)
    except ValueError:
        return as_text(value)


def _decided(
    allocator: Allocator, recording: Recording, rows: list[Row], on: date, mode: Mode, warnings: list[str]
) -> list[tuple[int, Result]]:
    """Each result with the number of its row."""
    results: list[tuple[int, Result]] = []
    # An invalid MPAN on a site leaves that site's totals unknown, as it does in a file.
    together = [row for row in rows if row.key is not None or Input.SITE_ID in row.facts]
    if len(together) > MOST_ONE_BY_ONE or _bear_on_each_other(together):
        from allocator.pricing.costing import Costing

        with temporary_folder() as folder:
            file = saved(frame_of(together, allocator.vocabulary), folder, "rows")
            portfolio = open_source(file, allocator, FRAME_OPTIONS)
            for decided in Costing(allocator, portfolio, on, mode).batches():
                frame = decided.results(recording.add_decided(decided))
                results += zip(decided.batch.rows["row"], frame.iter_rows(named=True), strict=True)
        warnings += portfolio.warnings
        # The file reader would drop some of these as blank or total rows, and a caller must have an answer for each.
        answered = {number for number, _ in results}
        rows = [row for row in rows if row.key is None and row.number not in answered]
    allocations = [allocator.decide(row, on, mode) for row in rows]
    if sum(each.known(Decided.METHODOLOGY) == "EDCM" for each in allocations) > 1:
        from allocator.pricing.sites import Sites

        # Annex 2 may list them as one site.
        allocations = Sites().among(allocations)
    for allocation, id in zip(allocations, recording.add(allocations), strict=True):
        results.append((allocation.row.number, allocation.reported(id)))
    return results


def _bear_on_each_other(rows: list[Row]) -> bool:
    """As the history of one MPAN, or as MPANs of one site or connection. One dated figure is a history too."""
    if any(Input.EFFECTIVE_FROM in row.facts and not row.facts.keys().isdisjoint(_BANDED_ON) for row in rows):
        return True
    names = (Input.MPAN, Input.SITE_ID, Input.CONNECTION_ID)
    shared = [(name, row.facts[name]) for row in rows for name in names if name in row.facts]
    return len(set(shared)) < len(shared)


def _in_order(results: list[tuple[int, Result]], rows: list[Row]) -> list[Result]:
    """An MPAN stands where its first row does."""
    first = {row.key: row.number for row in reversed(rows) if row.key is not None}
    place = {row.number: row.number if row.key is None else first[row.key] for row in rows}
    return [result for _, result in sorted(results, key=lambda each: place[each[0]])]
