"""The options that several commands share."""

from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from allocator.api.workspace import Workspace
    from allocator.files.options import ReadOptions

ERRORS_FOUND = 1
_READING = "Reading the file"
_DATA = "Rules and data"


class Printed(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


def parse_day(text: str) -> date:
    from allocator.core.days import read_day
    from allocator.core.errors import InputError

    try:
        return read_day(text)
    except InputError as error:
        raise typer.BadParameter(str(error)) from None


PortfolioFile = Annotated[Path, typer.Argument(metavar="FILE", help="The portfolio: CSV, XLSX, Parquet or JSON.")]
On = Annotated[
    date | None, typer.Option("--on", parser=parse_day, metavar="DATE", help="The day. Default: today in the UK.")
]
First = Annotated[date, typer.Option("--from", parser=parse_day, metavar="DATE", help="The first day.")]
Last = Annotated[date, typer.Option("--to", parser=parse_day, metavar="DATE", help="The last day, inclusive.")]
Format = Annotated[
    Printed | None,
    typer.Option("--format", case_sensitive=False, help="For standard output. Default: table."),
]
Out = Annotated[Path | None, typer.Option("--out", metavar="FILE", help="Write .csv, .xlsx, .parquet or .json.")]

Rules = Annotated[Path | None, typer.Option("--rules", metavar="DIR", help="Another rule pack.", rich_help_panel=_DATA)]
Home = Annotated[
    Path | None,
    typer.Option(
        "--home",
        metavar="DIR",
        help="Imported data and the audit trail. Default: DUOS_HOME, else your data folder.",
        rich_help_panel=_DATA,
    ),
]
NoAudit = Annotated[
    bool, typer.Option("--no-audit", help="Record nothing, for a throw-away run.", rich_help_panel=_DATA)
]

Sheet = Annotated[str | None, typer.Option("--sheet", help="The workbook's sheet.", rich_help_panel=_READING)]
Columns = Annotated[
    list[str] | None,
    typer.Option("--column", metavar="NAME=HEADER", help="Read a column from this header.", rich_help_panel=_READING),
]
Join = Annotated[
    list[Path] | None,
    typer.Option("--join", metavar="FILE", help="Add another file's columns, by MPAN.", rich_help_panel=_READING),
]
Keep = Annotated[
    list[str] | None,
    typer.Option(
        "--keep",
        metavar="HEADER",
        help="Carry a column of your own into the results. May be repeated.",
        rich_help_panel=_READING,
    ),
]
DecimalMark = Annotated[
    str | None, typer.Option("--decimal", metavar=".|,", help="The decimal mark.", rich_help_panel=_READING)
]
Dates = Annotated[
    str | None,
    typer.Option("--dates", metavar="day-first|month-first", help="How dates are written.", rich_help_panel=_READING),
]
Encoding = Annotated[str | None, typer.Option("--encoding", help="The text encoding.", rich_help_panel=_READING)]


def workspace(home: Path | None, rules: Path | None, no_audit: bool = False) -> "Workspace":
    from allocator.api.workspace import Workspace

    return Workspace(home=home, rules=rules, record=not no_audit)


def reading(
    sheet: str | None,
    columns: list[str] | None,
    join: list[Path] | None,
    decimal: str | None,
    dates: str | None,
    encoding: str | None,
    keep: list[str] | None = None,
) -> "ReadOptions":
    from allocator.files.options import ReadOptions, column_mapping

    return ReadOptions(
        sheet, column_mapping(columns or ()), tuple(join or ()), decimal, dates, encoding, tuple(keep or ())
    )
