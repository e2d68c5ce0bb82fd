"""Consumption, whatever form it came in."""

import math
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal, TypeVar

import polars as pl

from allocator.consumption.measures import UNITS
from allocator.core.errors import InputError
from allocator.core.interruption import temporary_folder
from allocator.core.room import working_space
from allocator.files.spill import Spill

UK_ZONE = "Europe/London"
HALF_HOUR_US = 1_800_000_000
CHANNELS = ("import_kwh", "export_kwh", "import_kvarh", "export_kvarh")
# Stands for a cell that holds something other than a number.
UNREADABLE = math.inf
# The names under which totals may be given. `total` is energy that is not split by band or register.
TOTALS = ("red", "amber", "green", "black", "yellow", "super_red", "unit_1", "unit_2", "total")

# `start` is the beginning of the half hour, in microseconds of UTC. A blank reading is null.
HALF_HOURS = pl.Schema({"mpan": pl.String, "start": pl.Int64, **dict.fromkeys(CHANNELS, pl.Float64)})
# Without dates, a total is for the whole of the period billed.
# `export` is null where the file does not say which way the energy went.
TOTALS_SCHEMA = pl.Schema(
    {"mpan": pl.String, "from": pl.Date, "to": pl.Date, "band": pl.String, "kwh": pl.Float64, "export": pl.Boolean}
)
# How many readings of those days are marked as estimates.
ESTIMATES = pl.Schema({"mpan": pl.String, "from": pl.Date, "to": pl.Date, "readings": pl.Int64})
UK_DAY = pl.col("start").cast(pl.Datetime("us", "UTC")).dt.convert_time_zone(UK_ZONE).dt.date()
UNREAD = pl.Schema({"mpan": pl.String, "message": pl.String})

ROWS_IN_MEMORY = 2_000_000
BYTES_IN_MEMORY = 50_000_000
UNREAD_LISTED = 1_000

Figure = TypeVar("Figure", float, pl.Expr)
Zone = Literal["utc", "local"]
Stamp = Literal["start", "end"]
Channel = Literal["import_kwh", "export_kwh", "import_kvarh", "export_kvarh"]


def differs(total: Figure, parts: Figure) -> Any:
    """Whether a total and the sum of its bands are further apart than rounding each to a whole kWh could make them."""
    return abs(total - parts) > 2


@dataclass(frozen=True)
class ReadingOptions:
    """What a file does not say about itself. None means that the user has not said either."""

    # Whether times with no zone or offset, and the days of a row-a-day file or D0036, are UTC or UK clock time.
    clock: Zone | None = None
    # Which end of its half hour a time marks.
    stamp: Stamp | None = None
    # What the readings measure, in a file that does not name its channel.
    channel: Channel | None = None
    # The unit of the readings, whatever the file says.
    unit: str | None = None
    # The MPAN of a file that names none.
    mpan: str | None = None
    # Readings that only rise are the energy of each half hour, and no register.
    rising: bool = False

    @property
    def said(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value}

    def __post_init__(self) -> None:
        if self.unit is not None and self.unit.lower() not in UNITS:
            raise InputError(f"The unit is one of {', '.join(map(str, UNITS.values()))}, not '{self.unit}'.")
        for name, allowed in (("clock", ("utc", "local")), ("stamp", ("start", "end")), ("channel", CHANNELS)):
            if getattr(self, name) not in (None, *allowed):
                raise InputError(f"The {name} is one of {', '.join(allowed)}, not '{getattr(self, name)}'.")


@dataclass
class Consumption:
    """Can be read any number of times. What is too much to hold waits on disk."""

    # The first UNREAD_LISTED rows that could not be placed, and how many there were.
    unread: pl.DataFrame = field(default_factory=lambda: pl.DataFrame(schema=UNREAD))
    unread_rows: int = 0
    # A half hour's channels come on separate rows.
    row_per_channel: bool = False
    notes: list[str] = field(default_factory=list)
    # How many rows of half hours each MPAN has.
    half_hour_rows: Counter[str] = field(default_factory=Counter)
    _held: Spill = field(default_factory=lambda: Spill(BYTES_IN_MEMORY))
    # A name, its rows, and whether they name no channel: then `import_kwh` is in the MPAN's own direction.
    _parts: list[tuple[str, pl.LazyFrame, bool]] = field(default_factory=list)
    # For each file, how it was read: some texts under each heading.
    described: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    # The days of each file's totals, as `from` and `to`.
    _total_days: list[tuple[str, pl.DataFrame]] = field(default_factory=list)
    # Told of each batch of half hours, as it is added.
    watch: Callable[[pl.DataFrame], None] | None = None
    # No more is wanted.
    closed: bool = False
    _rows: int = 0
    _folder: TemporaryDirectory[str] | None = None

    @property
    def has_half_hours(self) -> bool:
        return bool(self._parts)

    @cached_property
    def totals(self) -> pl.DataFrame:
        """All of them at once, when every file has been read."""
        return pl.concat([pl.DataFrame(schema=TOTALS_SCHEMA), *self.total_batches()])

    def total_batches(self) -> Iterator[pl.DataFrame]:
        return self._held.each("totals")

    def estimates(self) -> Iterator[pl.DataFrame]:
        """Batches of ESTIMATES."""
        return self._held.each("estimates")

    def holding(
        self, totals: pl.DataFrame, estimates: Iterable[pl.DataFrame], half_hours: bool = True
    ) -> "Consumption":
        """With these totals and estimates in place of its own. Without `half_hours`, its files of them are empty."""
        parts = self._parts if half_hours else [("", pl.LazyFrame(schema=HALF_HOURS), False)] * self.has_half_hours
        other = replace(self, _held=Spill(sys.maxsize), _parts=parts)
        other._held.add("totals", 0, totals.select(TOTALS_SCHEMA.names()))
        for frame in estimates:
            other._held.add("estimates", 0, frame.select(ESTIMATES.names()))
        return other

    def add_scan(
        self, name: str, rows: pl.LazyFrame, counts: Iterable[tuple[str, int]], undirected: bool = False
    ) -> None:
        """`counts` has how many of the rows are each MPAN's."""
        self._parts.append((name, rows, undirected))
        for mpan, count in counts:
            self.half_hour_rows[mpan] += count

    def add_half_hours(self, name: str, batch: pl.DataFrame, *, undirected: bool = False) -> None:
        batch = batch.match_to_schema(HALF_HOURS, missing_columns="insert", extra_columns="ignore")
        self._check_open()
        if self.watch:
            self.watch(batch)
        self._rows += batch.height
        rows = batch.lazy()
        if self._rows > ROWS_IN_MEMORY:
            self._folder = self._folder or temporary_folder()
            path = Path(self._folder.name) / f"{len(self._parts)}.parquet"
            with working_space():
                batch.write_parquet(path, compression="lz4", statistics=False)
            rows = pl.scan_parquet(path, glob=False)
        self.add_scan(name, rows, batch["mpan"].value_counts().iter_rows(), undirected)

    def _check_open(self) -> None:
        if self.closed:
            raise CancelledError

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def describe(self, name: str, about: str, text: str) -> None:
        if text and text not in (said := self.described.setdefault(name, {}).setdefault(about, [])):
            said.append(text)

    def add_estimates(self, rows: pl.DataFrame, count: pl.Expr) -> None:
        """The rows have `mpan`, and either `start` or `from` and `to`."""
        if (rows := rows.with_columns(readings=count.cast(pl.Int64)).filter(pl.col("readings") > 0)).height:
            rows = rows if "from" in rows.columns else rows.with_columns(UK_DAY.alias("from"), to=UK_DAY)
            self._held.add("estimates", 0, rows.group_by("mpan", "from", "to").agg(pl.sum("readings")))

    def outside(self, first: date, last: date) -> Iterator[tuple[str, date, date]]:
        """Each file that has readings, but none of these days, with its own first and last."""
        days: dict[str, list[pl.LazyFrame]] = {}
        for name, rows, _ in self._parts:
            days.setdefault(name, []).append(rows.select("start").unique().select(UK_DAY.alias("from"), to=UK_DAY))
        for name, totals in self._total_days:
            days.setdefault(name, []).append(totals.lazy())
        for name, parts in days.items():
            within = ((pl.col("from") <= last) & (pl.col("to") >= first)).any()
            found = pl.concat(parts).select(pl.min("from"), pl.max("to"), within=within).collect(engine="streaming")
            if found["from"][0] and not found["within"][0]:
                yield name, found["from"][0], found["to"][0]

    def starts_before(self, day: date, first: date, last: date) -> bool:
        """Half hours are searched only if some MPAN has more than the days from `first` to `last` could hold."""
        firsts = [totals.lazy().select(pl.min("from")) for _, totals in self._total_days]
        if max(self.half_hour_rows.values(), default=0) > ((last - first).days + 2) * 48:
            firsts += [rows.select(pl.min("start")).select(UK_DAY.alias("from")) for _, rows, _ in self._parts]
        return bool(firsts) and pl.concat(firsts).filter(pl.col("from") < day).collect(engine="streaming").height > 0

    def named_half_hours(self) -> Iterator[pl.LazyFrame]:
        """HALF_HOURS as they were read, whatever their MPANs."""
        return (rows for _, rows, _ in self._parts)

    def add_totals(self, name: str, batch: pl.DataFrame) -> None:
        self._check_open()
        self._total_days.append((name, batch.select("from", "to").unique()))
        self._held.add("totals", 0, batch.select(TOTALS_SCHEMA.names()))

    def add_unread(self, rows: pl.DataFrame) -> None:
        self.unread_rows += rows.height
        self.unread = pl.concat([self.unread, rows.select(UNREAD.names())]).head(UNREAD_LISTED)

    def half_hours(
        self, mpans: pl.Enum, exporters: Sequence[str] = (), numbered: bool = False
    ) -> Iterator[pl.DataFrame]:
        """Batches of HALF_HOURS, with `mpan` as that enum, or as its number there: null for any other MPAN."""
        mpan = pl.col("mpan").cast(mpans, strict=False)
        for name, rows, undirected in self._parts:
            if undirected:
                exports, active = pl.col("mpan").is_in(exporters), pl.col("import_kwh")
                rows = rows.with_columns(
                    import_kwh=pl.when(~exports).then(active), export_kwh=pl.when(exports).then(active)
                )
            try:
                yield from rows.with_columns(mpan.to_physical() if numbered else mpan).collect_batches()
            except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
                raise InputError(f"{name} is damaged or incomplete.") from None
