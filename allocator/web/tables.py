"""The portfolio and the readings that a request carries, as rows or as the content of a file."""

import io
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Annotated

import polars as pl
from pydantic import Base64Bytes, Field

from allocator.api.rows import frame_of, read_rows, warnings_of
from allocator.inputs.cells import as_text
from allocator.inputs.consumption.model import Channel, Stamp, Zone
from allocator.web.limits import MAX_HISTORY_ROWS, MAX_READING_COLUMNS, MAX_READINGS
from allocator.web.models import Asked, Cell, Row
from allocator.web.problems import Refusal, blaming
from allocator.web.service import Service
from allocator.web.uploads.folders import keep


class File(Asked):
    name: str = Field(max_length=255, description="For messages and the audit trail. It is never a path.")
    base64: Base64Bytes = Field(description="The file's content.")


class WithRows(Asked):
    rows: list[Row] = Field(min_length=1, max_length=MAX_HISTORY_ROWS, description="Dated rows, as in a portfolio.")


class WithReadings(WithRows):
    consumption: Annotated[list[dict[str, Cell]], Field(min_length=1, max_length=MAX_READINGS)] | None = Field(
        default=None, description="Rows as in a consumption file. With none, fixed and capacity charges are priced."
    )
    consumption_file: File | None = Field(default=None, description="In any form that `duos charges` reads.")
    clock: Zone | None = Field(default=None, description="Of readings whose times do not say.")
    stamp: Stamp | None = Field(default=None, description="Which end of its half hour a reading's time marks.")
    channel: Channel | None = Field(default=None, description="Of readings that do not say.")
    host_rates: bool = Field(default=False, description="Estimate on the host's rates where an IDNO's are not held.")

    @property
    def readings_field(self) -> str:
        """The field at fault if the job refuses its input. Rows that have been read are seldom refused."""
        return "consumption_file" if self.consumption_file else "consumption" if self.consumption else "rows"


@dataclass(frozen=True)
class Portfolio:
    frame: pl.DataFrame
    warnings: list[str]


def portfolio_of(asked: WithRows, service: Service) -> Portfolio:
    vocabulary = service.workspace.pack.job().vocabulary
    with blaming("rows"):
        rows = read_rows(asked.rows, vocabulary, date.max)
    return Portfolio(frame_of(rows, vocabulary), warnings_of(rows))


@contextmanager
def readings_of(asked: WithReadings, service: Service) -> Iterator[list[Path | pl.DataFrame] | None]:
    sources: list[Path | pl.DataFrame] = [_frame(asked.consumption)] if asked.consumption else []
    if not asked.consumption_file:
        yield sources or None
        return
    with saved(asked.consumption_file, service) as path:
        yield [*sources, path]


@contextmanager
def saved(file: File, service: Service) -> Iterator[Path]:
    folder = service.jobs.scratch.new_folder()
    try:
        yield keep(io.BytesIO(file.base64), file.name, folder / "file")
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _frame(readings: list[dict[str, Cell]]) -> pl.DataFrame:
    names = list(dict.fromkeys(name for row in readings for name in row))
    if len(names) > MAX_READING_COLUMNS:
        raise Refusal(422, f"It has {len(names):,} columns, and the limit is {MAX_READING_COLUMNS}.", "consumption")
    return pl.DataFrame([pl.Series(name, [as_text(row.get(name)) for row in readings], pl.String) for name in names])
