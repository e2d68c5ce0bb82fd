"""Files that a user has described one by one, as the page does, and the inputs that they make for a job."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, StrictBool

from allocator.api.input_files import columns_of
from allocator.api.models.requests import Channel, Stamp, StrictRequest, Zone
from allocator.api.workspace import Workspace
from allocator.core.cells import quoted
from allocator.core.errors import InputError
from allocator.files.options import OptionsByFile, OwnOptions, ReadOptions
from allocator.files.saved import Kind
from allocator.files.tables.headers import Columns, Matcher, squash

Role = Literal["portfolio", "join", "consumption", "capacities", "invoice", "aggregated"]
# What a column may be, besides one of ours.
IGNORE, KEEP = "ignore", "keep"

_Text = Annotated[str, Field(max_length=300)]
_SETTINGS = {"sheet", "decimal", "dates", "encoding"}
_METERING = {"clock", "stamp", "channel", "unit", "rising", "mpan"}


class ChosenFile(StrictRequest):
    """A kept file, and what the user has said of it. Whatever is left out is worked out from the file."""

    id: str = Field(max_length=64, description="From POST /api/files.")
    name: _Text = Field(default="", description="Only for showing.")
    kind: Role = Field(description="A file to join adds its columns to the portfolio's, by MPAN.")
    columns: dict[_Text, _Text] = Field(
        default={}, max_length=1_000, description=f"For a header: our name for the column, {IGNORE} or {KEEP}."
    )
    charges: dict[_Text, _Text] = Field(default={}, max_length=1_000, description="For an invoice's name: a component.")
    sheet: _Text | None = None
    decimal: Literal[".", ","] | None = None
    dates: Literal["day-first", "month-first"] | None = None
    encoding: str | None = Field(default=None, max_length=40, pattern=r"^[\w-]*$")
    clock: Zone | None = None
    stamp: Stamp | None = None
    channel: Channel | None = None
    unit: _Text | None = None
    rising: StrictBool = False
    mpan: _Text | None = Field(default=None, description="Of a consumption file that names none.")

    @property
    def read_as(self) -> Kind:
        return "portfolio" if self.kind == "join" else self.kind

    @property
    def kept_columns(self) -> list[str]:
        return [header for header, choice in self.columns.items() if choice == KEEP]

    def own_options(self, workspace: Workspace) -> OwnOptions:
        settings, metering = (self.model_dump(include=each, exclude_defaults=True) for each in (_SETTINGS, _METERING))
        own = OwnOptions(self._mapping(workspace), settings, metering if self.kind == "consumption" else {})
        ReadOptions(columns=own.columns, **settings)
        return own

    def _mapping(self, workspace: Workspace) -> dict[str, str]:
        """A header that is not to be read takes away the column that it would have stood for."""
        ours = columns_of(self.read_as, workspace)
        matcher, unread, read = Matcher(ours), {}, dict[str, str]()
        for number, (header, choice) in enumerate(self.columns.items()):
            if choice == IGNORE and self.kind == "consumption":
                unread[f"{IGNORE}{number}"] = header
            elif choice in (IGNORE, KEEP):
                left_out = dict.fromkeys(matcher.names_in([header]), "")
                unread |= left_out or ({f"{IGNORE}{number}": header} if self.kind == "aggregated" else {})
            elif choice not in ours:
                raise InputError(f"{quoted(header)} cannot be read as {quoted(choice)} in a file of this kind.")
            elif read.setdefault(choice, header) != header:
                raise InputError(f"{quoted(read[choice])} and {quoted(header)} cannot both be read as one thing.")
        return unread | read


def by_header(
    mapping: Mapping[str, str], headers: Iterable[str], ours: Columns, keep: Iterable[str] = ()
) -> dict[str, str]:
    """A mapping such as --column gives, as the `columns` of a ChosenFile that has these headers."""
    matcher, choices = Matcher(ours), {}
    named = {squash(header): name for name, header in mapping.items() if header}
    named |= dict.fromkeys(map(squash, keep), KEEP)
    for header in headers:
        if name := named.get(squash(header)):
            choices[header] = IGNORE if name.startswith(IGNORE) else name
        elif any(mapping.get(name) == "" for name in matcher.names_in([header])):
            choices[header] = IGNORE
    return choices


@dataclass(frozen=True)
class Inputs:
    """`options` has the joined files, the tables of capacities and all that was said of each file."""

    portfolio: Path | None
    consumption: list[Path]
    invoices: list[Path]
    totals: Path | None
    options: ReadOptions
    charge_names: dict[str, str]


def inputs_of(files: Sequence[tuple[ChosenFile, Path]], workspace: Workspace) -> Inputs:
    def paths(*kinds: Role) -> list[Path]:
        return [path for kind in kinds for chosen, path in files if chosen.kind == kind]

    for name, count in Counter(path.name for _, path in files).items():
        if count > 1:
            raise InputError(f"Two of the files are called {name}. Remove or rename one.")
    if paths("join") and not paths("portfolio"):
        raise InputError("Say which of the files is the portfolio. Its MPANs are the ones that are worked on.")
    if len(totals := paths("aggregated")) > 1:
        raise InputError("Give one file of aggregated totals at a time.")
    tables = paths("portfolio", "join")
    options = OptionsByFile(
        join=tuple(tables[1:]),
        keep=tuple(header for chosen, _ in files for header in chosen.kept_columns if chosen.read_as == "portfolio"),
        consumption=tuple(paths("capacities")),
        own={path.name: chosen.own_options(workspace) for chosen, path in files},
    )
    charges = {name: component for chosen, _ in files for name, component in chosen.charges.items()}
    portfolio = next(iter(tables), None)
    return Inputs(portfolio, paths("consumption"), paths("invoice"), next(iter(totals), None), options, charges)
