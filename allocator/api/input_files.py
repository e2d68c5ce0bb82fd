"""How each of a job's files is to be read: by what the user says now, and by any saved reading that fits it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from allocator.api.common import Source
from allocator.api.workspace import Workspace
from allocator.consumption.columns import COLUMNS
from allocator.consumption.forms.d0036 import flow_kind
from allocator.consumption.model import ReadingOptions
from allocator.core.cells import quoted
from allocator.core.errors import InputError, suggestion
from allocator.core.facts.allocation import Input
from allocator.files.options import ReadOptions
from allocator.files.saved import load_reading
from allocator.files.sources import SourceFile
from allocator.files.tables.headers import Columns
from allocator.files.tables.mapping import SharedMapping, is_named
from allocator.files.tables.table import header_of
from allocator.portfolio import fields
from allocator.pricing.invoices.names import charge_mapping as charge_mapping


class FileReading(NamedTuple):
    options: ReadOptions
    metering: ReadingOptions
    charges: Mapping[str, str]


def columns_of(kind: str, workspace: Workspace) -> Columns:
    if kind == "portfolio":
        return {name: fact.headers for name, fact in fields.input_facts(workspace.allocator().vocabulary).items()}
    if kind == "capacities":
        facts = columns_of("portfolio", workspace)
        capacity = [*facts[Input.MIC_KVA], "kVA", "capacity"]
        return {Input.MPAN: facts[Input.MPAN], "month": ["billing month"], Input.MIC_KVA: capacity}
    if kind == "consumption":
        return COLUMNS
    from allocator.pricing.aggregated import AGGREGATED
    from allocator.pricing.invoices.reading import INVOICE

    table = AGGREGATED if kind == "aggregated" else INVOICE
    return {name: each.headers for name, each in table.columns.items()}


def headers_of(path: Path, kind: str, options: ReadOptions, workspace: Workspace) -> list[str]:
    """What a saved reading knows its files by. A flow has only its own name."""
    flow = SourceFile(path).kind == "text" and flow_kind(path)
    return [flow] if flow else header_of(path, columns_of(kind, workspace), options)


@dataclass
class InputFiles:
    workspace: Workspace
    options: ReadOptions
    metering: ReadingOptions
    # One MPAN for any file that names none, or one for each such file by its name.
    mpan: str | Mapping[str, str] | None = None
    charges: Mapping[str, str] | None = None
    saved: str | Sequence[str] = ()

    def __post_init__(self) -> None:
        self._mapping = SharedMapping(self.options.columns)
        names = [self.saved] if isinstance(self.saved, str) else self.saved
        self._saved = {name: load_reading(self.workspace.home, name) for name in names}
        self._unfitted = set(self._saved)

    @property
    def saved_kind(self) -> str | None:
        return next((saved.kind for saved in self._saved.values()), None)

    def reading_of(self, source: Source, kind: str, first: bool = False) -> FileReading:
        """The sheet and the joined files are those of the command's `first` file."""
        options = replace(self.options, columns=self._mapping, of_meter_file=None)
        options = options if first else replace(options, sheet=options.other_sheet, join=(), keep=())
        path = None if isinstance(source, pl.DataFrame) else Path(source)
        metering, charges = replace(self.metering, mpan=self._mpan_of(path)), self.charges or {}
        for name, saved in self._saved.items():
            if path and saved.kind == kind:
                with suppress(InputError):
                    if saved.fits(headers_of(path, kind, saved.under(options), self.workspace)):
                        self._unfitted.discard(name)
                        own = saved.under(options)
                        own = replace(own, columns=self._mapping.widened(own.columns))
                        said: dict[Any, Any] = {k: v for k, v in saved.metering.items() if not getattr(metering, k)}
                        return FileReading(own, replace(metering, **said), {**saved.charges, **charges})
        return FileReading(options, metering, charges)

    def with_meter_files(self, options: ReadOptions) -> ReadOptions:
        """Options under which any meter file is read as this says, by whichever job reads it."""
        for path in options.consumption:
            self.reading_of(path, "consumption")
        return replace(options, of_meter_file=partial(self.reading_of, kind="consumption"))

    def _mpan_of(self, path: Path | None) -> str | None:
        if not isinstance(self.mpan, Mapping):
            return None if self.mpan is None else str(self.mpan)
        own = (mpan for file, mpan in self.mpan.items() if path and is_named(file, path.name))
        return next(own, self.mpan.get(""))

    def check_saved(self) -> None:
        """Once every file has been asked about."""
        for name in sorted(self._unfitted):
            saved = self._saved[name]
            raise InputError(
                f"The reading {quoted(name)} fits no {saved.kind} file here. It is for one whose headers are "
                f"{', '.join(saved.headers[:6])}{', ...' * (len(saved.headers) > 6)}. If the layout has changed, "
                "look at it with duos inspect and save it again."
            )

    def unused_mappings(self, needed: Collection[str] = ()) -> Iterator[str]:
        """Once every file has been read. It is an error if the column is among the `needed`."""
        for name, header in self._mapping.unfound.items():
            advice = suggestion(header, self._mapping.headers_seen)
            problem = f"--column: no file has a column {quoted(header)} that can be {name}.{advice}"
            if name in needed:
                raise InputError(problem)
            yield problem


def with_metering(
    options: ReadOptions, home: Path | None, mpans: Sequence[str], saved: Sequence[str], **said: Any
) -> ReadOptions:
    """For a job that takes its meter files among its options."""
    files = InputFiles(Workspace(home), options, ReadingOptions(**said), mpan_mapping(mpans), None, saved)
    options = files.with_meter_files(options)
    if options.consumption:
        files.check_saved()
    return options


def mpan_mapping(given: Sequence[str]) -> dict[str, str]:
    """From options such as `2299000000018` and `shop.csv=2299000000018`. The first has a blank for its file."""
    mapping: dict[str, str] = {}
    for each in given:
        file, _, mpan = each.rpartition("=")
        if mapping.setdefault(file, mpan) != mpan:
            raise InputError("--meter gives two MPANs. Say which file each is for, as --meter FILE=MPAN.")
    return mapping
