"""A file's first rows and how each column is read, for a user to correct. Nothing is decided or recorded."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

import polars as pl
from pydantic import BaseModel, Field

from allocator.api.chosen_files import IGNORE, ChosenFile, Role, by_header
from allocator.api.input_files import FileReading, columns_of, headers_of
from allocator.api.inspection import inspected, likeliest_kind
from allocator.api.workspace import Workspace
from allocator.consumption.model import ReadingOptions
from allocator.core.errors import InputError
from allocator.files.options import OwnOptions, ReadOptions
from allocator.files.saved import SavedReading, save_reading, saved_readings
from allocator.files.sources import SourceFile
from allocator.files.tables.grids import Grid
from allocator.files.tables.headers import Matcher, squash
from allocator.files.tables.table import grid_of
from allocator.files.xlsx.sheets import sheet_names
from allocator.pricing.aggregated import AGGREGATED
from allocator.pricing.invoices.names import ChargeNames
from allocator.pricing.model import COMPONENTS

_ROWS = 5
_LONGEST_CELL = 80
_MOST_CHARGES = 100
_MOST_WARNINGS = 20


class Read(BaseModel):
    written: str = Field(description="A header, or the name of a charge, as the file writes it.")
    read_as: str | None = Field(description="Our name for it. Null if it is not known.")


class Found(BaseModel):
    about: str
    notes: list[str]


class Preview(BaseModel):
    file: ChosenFile
    remembered: bool = Field(default=False, description="It is read as an earlier file with its headers was.")
    sheet: str | None = None
    sheets: list[str] = []
    columns: list[Read] = []
    rows: list[list[str | None]] = Field(default=[], description="The first few, as typed.")
    names: list[str] = Field(default=[], description="What a column of this kind of file can be.")
    charges: list[Read] = Field(default=[], description="An invoice's names for its charges.")
    components: list[str] = Field(default=[], description="What a charge can be.")
    found: list[Found] = Field(default=[], description="As `duos inspect` prints it. Empty for a large file.")
    warnings: list[str] = []
    problem: str | None = Field(default=None, description="Why a job would refuse the file as it is read now.")


def first_preview(id: str, kinds: Sequence[Role], path: Path, whole: bool, workspace: Workspace) -> Preview:
    """As one of these kinds: the way that its headers were last read, or else the way that they suggest."""
    if saved := _fitting(path, kinds, workspace):
        said = saved.model_dump(include={"kind", "charges"}) | {
            "id": id,
            "columns": by_header(saved.columns, saved.headers, columns_of(saved.kind, workspace), saved.keep),
        }
        chosen = ChosenFile.model_validate(said | saved.settings | saved.metering)
    else:
        chosen = ChosenFile(id=id, kind=_likeliest(path, kinds, workspace))
    found = preview(chosen, path, whole, workspace)
    found.remembered = chosen != ChosenFile(id=id, kind=chosen.kind)
    return found


def preview(chosen: ChosenFile, path: Path, whole: bool, workspace: Workspace, remember: bool = False) -> Preview:
    """Unless it is to read the `whole` file, it looks only at the headers and first rows."""
    found, kind = Preview(file=chosen.model_copy(update={"name": path.name})), chosen.read_as
    columns = columns_of(kind, workspace)
    found.names = list(columns)
    try:
        found.sheets = sheet_names(path) if SourceFile(path).kind == "xlsx" else []
        own = chosen.own_options(workspace)
        options, matcher = ReadOptions(columns=own.columns, **own.settings), Matcher(columns, own.columns)
        if remember:
            _remember(chosen, own, path, workspace)
        # A flow has no columns to choose among.
        if headers_of(path, kind, options, workspace) not in (["D0036"], ["DF2"]):
            grid = grid_of(path, columns, options)
            first = next(grid.blocks(), pl.DataFrame())
            _show_rows(found, grid, first, matcher)
            if kind == "invoice":
                _show_charges(found)
            found.warnings = [*grid.warnings, *matcher.match(grid.header, path.name).warnings]
        if whole and kind == "aggregated":
            found.warnings = AGGREGATED.read(path, options)[0].warnings
        elif whole and kind != "capacities":
            read = inspected(
                path, kind, FileReading(options, ReadingOptions(**own.metering), chosen.charges), workspace
            )
            shown = () if kind == "consumption" else ("Sheet", "Columns", "Not used", "Charges")
            found.found = [Found(about=about, notes=lines) for about, lines in read.found.items() if about not in shown]
            found.warnings = read.warnings
    except InputError as error:
        found.problem = str(error).replace(str(path), path.name)
    # The columns themselves show which are not used.
    found.warnings = [each for each in found.warnings if "columns were not used" not in each][:_MOST_WARNINGS]
    return found


def _remember(chosen: ChosenFile, own: OwnOptions, path: Path, workspace: Workspace) -> None:
    """For later files with the same headers. It takes the place of what was remembered of them before."""
    headers = headers_of(path, chosen.read_as, ReadOptions(**own.settings), workspace)
    saved = {
        "kind": chosen.read_as,
        "headers": headers,
        "columns": own.columns,
        "settings": own.settings,
        "metering": {name: value for name, value in own.metering.items() if name != "mpan"},
        "charges": chosen.charges,
        "keep": chosen.kept_columns,
    }
    digest = hashlib.sha256(" ".join(sorted(map(squash, headers))).encode()).hexdigest()
    save_reading(workspace.home, f"page-{digest[:12]}", SavedReading.model_validate(saved))


def _fitting(path: Path, kinds: Sequence[Role], workspace: Workspace) -> SavedReading | None:
    @cache
    def headers(kind: str, sheet: str | None, encoding: str | None) -> list[str]:
        with suppress(InputError):
            return headers_of(path, kind, ReadOptions(sheet=sheet, encoding=encoding), workspace)
        return []

    for saved in (saved for saved in saved_readings(workspace.home) if saved.kind in kinds):
        own = headers(saved.kind, saved.settings.get("sheet"), saved.settings.get("encoding"))
        if own and saved.fits(own):
            return saved.model_copy(update={"headers": own})
    return None


def _likeliest(path: Path, kinds: Sequence[Role], workspace: Workspace) -> Role:
    likeliest, headers = "", []
    with suppress(InputError):
        likeliest = likeliest_kind(path, ReadOptions(), None, workspace)
        headers = headers_of(path, "portfolio", ReadOptions(), workspace)
    named = {kind: Matcher(columns_of(kind, workspace)).names_in(headers) for kind in kinds if kind != "join"}
    if len(named.get("capacities", ())) == len(headers) == 3:
        return "capacities"
    if named.get("aggregated", set()) & {"mpan_days", "mpans"}:
        return "aggregated"
    return next((kind for kind in kinds if kind == likeliest), kinds[0])


def _show_rows(found: Preview, grid: Grid, first: pl.DataFrame, matcher: Matcher) -> None:
    """Of several headers that stand for one column, only the firmest is read, and none if they are as firm."""
    headers = {at: cell.strip() for at, cell in enumerate(grid.header) if cell and cell.strip()}
    claims = {at: claim for at, header in headers.items() if (claim := matcher.name_of(header))}
    counts, firmest = Counter(claims.values()), dict(sorted(claims.values(), reverse=True))
    read = {at: name for at, (name, rank) in claims.items() if rank == firmest[name] and counts[name, rank] == 1}
    found.sheet = grid.sheet
    found.columns = [Read(written=header, read_as=read.get(at)) for at, header in headers.items()]
    if first.height and headers:
        cells = first.head(_ROWS).select(pl.col(str(at)).str.slice(0, _LONGEST_CELL) for at in headers)
        found.rows = [list(row) for row in cells.iter_rows()]
    if first.height and (at := next((at for at in read if read[at] == "component"), None)) is not None:
        typed = first[str(at)].drop_nulls().str.strip_chars().unique(maintain_order=True)
        found.charges = [Read(written=name, read_as=None) for name in typed.head(_MOST_CHARGES) if name]


def _show_charges(found: Preview) -> None:
    """With no column of charges, the headers are their names."""
    names = ChargeNames(found.file.charges)
    written = [each.written for each in found.charges or found.columns if not each.read_as]
    found.charges = [Read(written=name, read_as=names.component(name)) for name in written]
    found.components = [*COMPONENTS, IGNORE]
