"""The options that several commands share. Some are declared as a group, and reach a command as one value."""

import inspect
from collections.abc import Callable, Collection
from contextlib import AbstractContextManager, nullcontext
from datetime import date
from enum import StrEnum
from functools import partial, wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

import allocator
from allocator.core.days import read_day
from allocator.core.errors import InputError

if TYPE_CHECKING:
    from allocator.api.output import Output

ERRORS_FOUND = 1
_READING = "Reading the file"
_METERING = "Reading the consumption"


class OptionGroup:
    """Stands in a parameter's `Annotated`. The parameters of `build` are the options, and its result is the value."""

    def __init__(self, build: Callable[..., object], *without: str) -> None:
        self.build = build
        self.options = [each for name, each in inspect.signature(build).parameters.items() if name not in without]


def grouped(command: Callable[..., None]) -> Callable[..., None]:
    """Shows Typer each group's options in place of the command's parameter."""
    groups: dict[str, OptionGroup] = {}
    shown: list[inspect.Parameter] = []
    own = inspect.signature(command).parameters
    for name, parameter in own.items():
        if isinstance(group := getattr(parameter.annotation, "__metadata__", [None])[0], OptionGroup):
            groups[name] = group
        shown += groups[name].options if name in groups else [parameter]

    @wraps(command)
    def run(**given: Any) -> None:
        built = {name: group.build(**{x.name: given[x.name] for x in group.options}) for name, group in groups.items()}
        command(**{name: built[name] if name in built else given[name] for name in own})

    # Two groups may take one option.
    signature = inspect.Signature(list({x.name: x.replace(kind=x.KEYWORD_ONLY) for x in shown}.values()))
    vars(run)["__signature__"], run.__annotations__ = signature, {each.name: each.annotation for each in shown}
    return run


class Printed(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


def parse_day(text: str) -> date:
    try:
        return read_day(text)
    except InputError as error:
        raise typer.BadParameter(str(error)) from None


def day_option(*flags: str, help: str) -> Any:
    return typer.Option(*flags, parser=parse_day, metavar="DATE", help=help)


PortfolioFile = Annotated[Path, typer.Argument(metavar="FILE", help="The portfolio: CSV, XLSX, Parquet or JSON.")]
On = Annotated[date | None, day_option("--on", help="The day. Default: today in the UK.")]
First = Annotated[date, day_option("--from", help="The first day.")]
Last = Annotated[date, day_option("--to", help="The last day, inclusive.")]
Format = Annotated[Printed | None, typer.Option(case_sensitive=False, help="For standard output. Default: table.")]
Out = Annotated[Path | None, typer.Option("--out", metavar="FILE", help="Write .csv, .xlsx, .parquet or .json.")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 unless every MPAN is right.")]

_of_data = partial(typer.Option, rich_help_panel="Rules and data")
_HOME = "Imported data and the audit trail. Default: DUOS_HOME, else your data folder."
Rules = Annotated[Path | None, _of_data("--rules", metavar="DIR", help="Another rule pack.")]
Home = Annotated[Path | None, _of_data("--home", metavar="DIR", help=_HOME)]


class OutputChoice(NamedTuple):
    """Where the results go."""

    format: Format = None
    out: Out = None

    @property
    def as_table(self) -> bool:
        return self.out is None and self.format in (None, Printed.table)

    @property
    def kind(self) -> str | None:
        return self.out.suffix.lower()[1:] if self.out else self.format

    def open(self, user_text: Collection[str], inputs: Collection[Path] = ()) -> "Output":
        from allocator.api.output import open_table

        return open_table(self.out, self.format, user_text, inputs)

    def open_unless_table(
        self, user_text: Collection[str], inputs: Collection[Path]
    ) -> AbstractContextManager["Output | None"]:
        """Open it before the job, so that a file that cannot be written stops it before anything is changed."""
        return nullcontext() if self.as_table else self.open(user_text, inputs)


def workspace(
    rules: Rules = None,
    home: Home = None,
    no_audit: Annotated[bool, _of_data("--no-audit", help="Record nothing, for a throw-away run.")] = False,
) -> "allocator.Workspace":
    return allocator.Workspace(home=home, rules=rules, record=not no_audit)


def _of_reading(flag: str, help: str, metavar: str | None = None) -> Any:
    return typer.Option(flag, metavar=metavar, help=help, rich_help_panel=_READING)


_of_history = partial(typer.Option, rich_help_panel="Bands and LLFCs")
_of_meters = partial(typer.Option, rich_help_panel=_METERING)
_Clock = StrEnum("_Clock", ["utc", "local"])
_Stamp = StrEnum("_Stamp", ["start", "end"])
_Channel = StrEnum("_Channel", ["import_kwh", "export_kwh", "import_kvarh", "export_kvarh"])
Clock = Annotated[_Clock | None, _of_meters(help="Whether bare times are UTC or UK clock time.")]
Stamp = Annotated[_Stamp | None, _of_meters(help="Which end of its half hour a time marks.")]
Channel = Annotated[_Channel | None, _of_meters(help="What unlabelled readings measure.")]
Unit = Annotated[str | None, _of_meters(help="The unit of the readings, such as kWh, Wh, MWh or kW.")]
Rising = Annotated[bool, _of_meters("--rising", help="Readings that only rise are not a register.")]
Saved = Annotated[list[str] | None, _of_reading("--reading", "Use what 'duos inspect --save' kept.", "NAME")]


def meter_option(*aliases: str) -> Any:
    return _of_meters("--meter", *aliases, metavar="[FILE=]MPAN", help="The MPAN of a file that names none.")


def _reading(
    sheet: Annotated[str | None, _of_reading("--sheet", "The workbook's sheet.")] = None,
    column: Annotated[
        list[str] | None, _of_reading("--column", "Read a column from this header.", "NAME=HEADER")
    ] = None,
    join: Annotated[list[Path] | None, _of_reading("--join", "Add another file's columns, by MPAN.", "FILE")] = None,
    keep: Annotated[
        list[str] | None,
        _of_reading("--keep", "Carry a column of your own into the results. May be repeated.", "HEADER"),
    ] = None,
    decimal: Annotated[str | None, _of_reading("--decimal", "The decimal mark.", ".|,")] = None,
    dates: Annotated[str | None, _of_reading("--dates", "How dates are written.", "day-first|month-first")] = None,
    encoding: Annotated[str | None, _of_reading("--encoding", "The text encoding.")] = None,
    window_to: Annotated[
        date | None,
        _of_history("--window-to", parser=parse_day, metavar="DATE", help="The last day of the banding window."),
    ] = None,
    consumption: Annotated[
        list[Path] | None,
        _of_history("--consumption", metavar="FILE", help="Past consumption or monthly capacities. May be repeated."),
    ] = None,
    llfc_policy: Annotated[
        Path | None, _of_history("--llfc-policy", metavar="FILE", help="The distributor's table of LLFCs to give.")
    ] = None,
    clock: Clock = None,
    stamp: Stamp = None,
    channel: Channel = None,
    unit: Unit = None,
    rising: Rising = False,
    meter: Annotated[list[str] | None, meter_option()] = None,
    saved: Saved = None,
    home: Home = None,
) -> "allocator.ReadOptions":
    from allocator.api.options import read_options

    options = read_options(
        sheet=sheet,
        column=column,
        join=join,
        keep=keep,
        decimal=decimal,
        dates=dates,
        encoding=encoding,
        window_to=window_to,
        consumption=consumption,
        llfc_policy=llfc_policy,
    )
    if not ((said := _stated(clock, stamp, channel, unit, rising)) or meter or saved):
        return options
    from allocator.api.input_files import with_metering

    return with_metering(options, home, meter or (), saved or (), **said)


def _stated(
    clock: Clock = None, stamp: Stamp = None, channel: Channel = None, unit: Unit = None, rising: Rising = False
) -> dict[str, Any]:
    """What a consumption file does not say of itself, as keywords for the job."""
    said = {"clock": clock, "stamp": stamp, "channel": channel, "unit": unit, "rising": rising}
    return {name: getattr(each, "value", each) for name, each in said.items() if each}


def metering_group() -> OptionGroup:
    return OptionGroup(_stated)


_OF_METER_FILES = ("consumption", "clock", "stamp", "channel", "unit", "rising", "meter", "saved", "home")
Destination = Annotated[OutputChoice, OptionGroup(OutputChoice)]
Reading = Annotated["allocator.ReadOptions", OptionGroup(_reading, "keep", "llfc_policy", *_OF_METER_FILES)]
ReadingHistory = Annotated["allocator.ReadOptions", OptionGroup(_reading, "keep", "llfc_policy")]
ReadingCase = Annotated["allocator.ReadOptions", OptionGroup(_reading, "keep", "llfc_policy", "consumption")]
ReadingOne = Annotated["allocator.ReadOptions", OptionGroup(_reading, "keep")]
ReadingAndKeeping = Annotated["allocator.ReadOptions", OptionGroup(_reading)]
Data = Annotated["allocator.Workspace", OptionGroup(workspace, "no_audit")]
DataAndTrail = Annotated["allocator.Workspace", OptionGroup(workspace)]
