"""What a user may say about a file, where the file does not say it itself."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

from allocator.core.days import read_day
from allocator.core.errors import InputError
from allocator.files.tables.headers import squash
from allocator.files.tables.mapping import free_name, is_named

DATE_ORDERS = ("day-first", "month-first")


@dataclass(frozen=True)
class ReadOptions:
    """How to read a file: the command line's --sheet, --column, --join, --decimal, --dates and so on."""

    sheet: str | None = None
    # Our column name -> the file's header. An empty header means that the column is not to be read.
    columns: Mapping[str, str] = field(default_factory=dict)
    # Further files whose columns are added to the portfolio's, by MPAN.
    join: tuple[Path, ...] = ()
    # Each of these is worked out from the file if it is None.
    decimal: str | None = None
    dates: str | None = None
    encoding: str | None = None
    # Headers of the user's own columns, which follow the result's columns.
    keep: tuple[str, ...] = ()
    # The last day of the months on which sites were banded.
    window_to: date | str | None = None
    # Files of consumption, or monthly tables of capacities, that give the sites' history.
    consumption: tuple[Path, ...] = ()
    # The distributor's own table of which LLFC it gives when.
    llfc_policy: Path | None = None
    # Not public. Gives a meter file's own ReadOptions and what is said of its readings, in place of these.
    of_meter_file: Callable[[Path], tuple[Any, ...]] | None = field(default=None, compare=False, repr=False)

    @property
    def files(self) -> tuple[Path, ...]:
        """Those that are read besides the portfolio."""
        return (*self.join, *self.consumption, *([self.llfc_policy] if self.llfc_policy else []))

    @property
    def other_sheet(self) -> str | None:
        """A bare name speaks of the command's first file, and FILE:NAME of any. No sheet's name has a colon."""
        return self.sheet if ":" in (self.sheet or "") else None

    @property
    def mark(self) -> str:
        """How to write a number that a file holds as a number, so that it reads like those that it holds as text."""
        return self.decimal or "."

    def __post_init__(self) -> None:
        one_file = isinstance(self.consumption, str | Path)
        given: Any = [self.consumption] if one_file else self.consumption or ()
        object.__setattr__(self, "consumption", tuple(map(Path, given)))
        object.__setattr__(self, "llfc_policy", Path(self.llfc_policy) if self.llfc_policy else None)
        object.__setattr__(self, "window_to", read_day(self.window_to) if self.window_to else None)
        if isinstance(self.keep, str) or not all(isinstance(each, str) and each.strip() for each in self.keep):
            raise InputError("--keep takes a column's header. In Python, give a tuple such as ('Site name',).")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark is '.' or ',', not '{self.decimal}'.")
        if self.dates not in (None, *DATE_ORDERS):
            raise InputError(f"Dates are {' or '.join(DATE_ORDERS)}, not '{self.dates}'.")
        names: dict[tuple[str, str], str] = {}
        for name, header in self.columns.items():
            # A name may start with the file that it speaks of, and a colon.
            key = name.rpartition(":")[0], squash(header) or header
            if header and names.setdefault(key, name) != name:
                raise InputError(f"'{header}' is mapped to both {names[key]} and {name}.")
        try:
            b"0000".decode(self.encoding or "utf-8", "replace")
        except (LookupError, ValueError):
            raise InputError(f"'{self.encoding}' is not an encoding. Try utf-8, utf-16 or cp1252.") from None


@dataclass(frozen=True)
class OwnOptions:
    """What a user has said of one file alone."""

    columns: Mapping[str, str]
    # Any of sheet, decimal, dates and encoding.
    settings: Mapping[str, Any]
    # Any of what a consumption file does not say of itself.
    metering: Mapping[str, Any]


@dataclass(frozen=True)
class OptionsByFile(ReadOptions):
    """For a job whose files were each described apart. `own` goes by a file's name."""

    own: Mapping[str, OwnOptions] = field(default_factory=dict)


def own_options(options: ReadOptions, source: object) -> OwnOptions | None:
    by_file = options.own if isinstance(options, OptionsByFile) else {}
    return by_file.get(source.name) if isinstance(source, Path) else None


def options_for(options: ReadOptions, source: object) -> ReadOptions:
    """A reader calls this before it opens a source."""
    own = own_options(options, source)
    return replace(options, columns={**options.columns, **own.columns}, **own.settings) if own else options


def sheet_of(options: ReadOptions, file: str) -> str | None:
    """The sheet that was asked for, unless it was asked of another file."""
    book, _, sheet = (options.sheet or "").rpartition(":")
    return sheet if options.sheet is not None and (not book or is_named(book, file)) else None


def column_mapping(pairs: Iterable[str]) -> dict[str, str]:
    """The mapping that options such as `mic_kva=Site capacity` spell out."""
    mapping: dict[str, str] = {}
    for pair in pairs:
        name, equals, header = (part.strip() for part in pair.partition("="))
        if not name or not equals:
            raise InputError(f"A column is mapped as NAME=HEADER, such as mic_kva=Capacity, not '{pair}'.")
        name = name if mapping.get(name) == header else free_name(name, mapping)
        if mapping.setdefault(name, header) != header:
            raise InputError(f"{name} is mapped to both '{mapping[name]}' and '{header}'.")
    return mapping
