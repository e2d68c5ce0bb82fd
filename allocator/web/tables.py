"""The portfolio and the readings that a request carries, as rows or as the content of a file."""

import io
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Annotated

import polars as pl
from pydantic import Base64Bytes, Field, StrictBool

from allocator.api.chosen_files import ChosenFile, Inputs
from allocator.api.common import SourceError
from allocator.api.models.requests import Channel, Stamp, StrictRequest, Zone
from allocator.api.rows import frame_of, read_rows, saved, warnings_of
from allocator.core.cells import as_text
from allocator.core.errors import InputError
from allocator.web.limits import MAX_HISTORY_ROWS, MAX_READING_COLUMNS, MAX_READINGS
from allocator.web.problems import Refusal, blaming
from allocator.web.requests import Cell, Row
from allocator.web.service import Service
from allocator.web.uploads.folders import keep

History = Annotated[
    list[Row], Field(min_length=1, max_length=MAX_HISTORY_ROWS, description="Dated rows, as in a portfolio file.")
]


Files = Annotated[list[ChosenFile], Field(max_length=100, description="Kept files, from POST /api/files.")]


class File(StrictRequest):
    name: str = Field(max_length=255, description="For messages and the audit trail. It is never a path.")
    base64: Base64Bytes = Field(description="The file's content.")


class WithOtherRates(StrictRequest):
    host_rates: StrictBool = Field(default=False, description="Estimate on the host's rates if an IDNO's are not held.")
    estimate_rates: StrictBool = Field(default=False, description="Estimate on another network's rates in the group.")


class WithReadings(WithOtherRates):
    consumption: Annotated[list[dict[str, Cell]], Field(min_length=1, max_length=MAX_READINGS)] | None = Field(
        default=None, description="Rows as in a consumption file. With none, fixed and capacity charges are priced."
    )
    consumption_file: File | None = Field(default=None, description="In any form that `duos charges` reads.")
    clock: Zone | None = Field(default=None, description="Of readings whose times do not say.")
    stamp: Stamp | None = Field(default=None, description="Which end of its half hour a reading's time marks.")
    channel: Channel | None = Field(default=None, description="Of readings that do not say.")


class Registered(StrictRequest):
    rows: History | None = Field(default=None, description="The states as registered. Or give a portfolio file.")
    portfolio_file: File | None = None
    files: Files = []

    def portfolio(self, tables: "Tables") -> Path:
        if [*map(bool, (self.rows, self.portfolio_file, tables.inputs.portfolio))].count(True) != 1:
            raise Refusal(422, "Give either rows or portfolio_file, or a portfolio among the files.", "rows")
        if self.portfolio_file:
            return tables.file("portfolio_file", self.portfolio_file)
        return tables.inputs.portfolio or tables.rows(self.rows or [])


class Tables:
    """A request's tables as files, each with the field that it came in."""

    def __init__(self, service: Service, folder: Path, inputs: Inputs) -> None:
        self.inputs = inputs
        self._vocabulary, self._folder = service.workspace.pack.job().vocabulary, folder
        self.fields: dict[object, str] = {}
        self.warnings: list[str] = []

    def rows(self, cells: list[Row]) -> Path:
        with blaming("rows"):
            rows = read_rows(cells, self._vocabulary, date.max)
        self.warnings += warnings_of(rows)
        return self._saved("rows", frame_of(rows, self._vocabulary))

    def readings(self, request: WithReadings) -> list[Path] | None:
        paths = [self._saved("consumption", _frame(request.consumption))] if request.consumption else []
        if request.consumption_file:
            paths.append(self.file("consumption_file", request.consumption_file))
        return [*paths, *self.inputs.consumption] or None

    def file(self, field: str, file: File) -> Path:
        path = keep(io.BytesIO(file.base64), file.name, self._folder / field)
        self.fields[path] = field
        return path

    def _saved(self, field: str, frame: pl.DataFrame) -> Path:
        path = saved(frame, self._folder, field)
        self.fields[path] = field
        return path


@contextmanager
def tables_of(service: Service, files: Sequence[ChosenFile] = ()) -> Iterator[Tables]:
    """Bad input met inside is blamed on the table that was being read, else on the body."""
    with blaming("files"):
        inputs = service.kept.inputs(files)
    folder = service.jobs.scratch.new_folder()
    tables = Tables(service, folder, inputs)
    try:
        yield tables
    except InputError as error:
        field = tables.fields.get(error.source, "body") if isinstance(error, SourceError) else "body"
        raise Refusal(422, str(error), field) from None
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _frame(readings: list[dict[str, Cell]]) -> pl.DataFrame:
    names = list(dict.fromkeys(name for row in readings for name in row))
    if not 0 < len(names) <= MAX_READING_COLUMNS:
        raise Refusal(422, f"It has {len(names):,} columns, and needs 1 to {MAX_READING_COLUMNS}.", "consumption")
    columns = {name: pl.Series([as_text(row.get(name)) for row in readings], dtype=pl.String) for name in names}
    return pl.DataFrame(columns)
