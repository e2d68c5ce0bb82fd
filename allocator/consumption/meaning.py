"""What a table's figures measure, from its headers, its title and every column beside them.

A figure is taken as kWh only when nothing in the file says otherwise.
"""

import re
from collections.abc import Sequence

import polars as pl

from allocator.consumption.flags import are_flags, quality_of
from allocator.consumption.measures import UNITS, Measure, Scale, measure_of, scales_in, scales_in_prose
from allocator.consumption.model import CHANNELS, ReadingOptions
from allocator.consumption.table import MeterTable
from allocator.consumption.values import Values
from allocator.core.cells import quoted
from allocator.core.errors import InputError
from allocator.files.tables.grids import listed

ESTIMATED = "row.estimated"
_SAYS_WHAT = re.compile(r"(?i)channel|measurement.?(?:q|type)|uom|^units?$|unit.?of|direction|^mq")
_NAMES = re.compile(r"(?i)name|site|address|customer|company|supplier|location|serial|msn|post.?code")
_MULTIPLIER = re.compile(r"(?i)multipl|scal(?:e|ing)|ct.?ratio|meter.?constant")
_UNIT_ADVICE = "Say which with --unit, such as --unit kWh."


def role_of(header: str, values: list[str]) -> str | None:
    """`measure` for a column that says what each row measures, and `flag` for one that says how good it is."""
    measures = [measure_of(value) for value in values]
    # A site may be called Solar MW or Reactive Ltd.
    if _NAMES.search(header) and not _SAYS_WHAT.search(header) and not all(each.plain for each in measures):
        return "measure" if any(re.search(r"(?i)varh|\b[km]wh\b", value) for value in values) else None
    if any(each.plain and (each.scale or each.reactive or each.other) for each in measures):
        return "measure"
    if are_flags(header, values):
        return "flag"
    if values and (_SAYS_WHAT.search(header) or any(each.firm for each in measures)):
        return "measure"
    if _MULTIPLIER.search(header) and any(not re.fullmatch(r"\s*1(?:[.,]0*)?\s*", value) for value in values):
        return "multiplier"
    return None


def ignoring(header: str) -> str:
    return f'--column "ignore={header.strip()}"'


class Meaning:
    def __init__(
        self, values: Values, options: ReadingOptions, columns: Sequence[str], beside: Sequence[str], half_hours: bool
    ) -> None:
        """`columns` hold the readings. `beside` are those that the form has no use for."""
        self._values, self._options, self._half_hours = values, options, half_hours
        self._table: MeterTable = values.table
        self._stated = UNITS[options.unit.lower()] if options.unit else None
        self._measures: dict[str, dict[str, Measure]] = {}
        self._flags: dict[str, list[str]] = {}
        unused = []
        for column, found in self._table.distinct(list(beside)).items():
            header = self._table.typed(column)
            role = "measure" if column == "channel" else role_of(header, found)
            if role == "measure":
                self._measures[column] = self._understood(header, found)
            elif role == "flag":
                self._flags[column] = found
            elif role == "multiplier":
                raise InputError(
                    f"{self._table.name}: the column {quoted(header)} holds {listed(found, 3)}, so the readings may "
                    f"have yet to be multiplied. If they have been, leave it out with {ignoring(header)}."
                )
            else:
                unused.append(header)
            if role:
                self._table.was_used(header)
                self._say(
                    "Columns",
                    f"{quoted(header)} {'says what is measured' if role == 'measure' else 'holds flags'}",
                )
        self._say("Not used", listed([*unused, *self._table.ignored], 30))
        said = [each for measures in self._measures.values() for each in measures.values() if not each.other]
        self._row_scales = {each.scale for each in said if each.scale}
        self.names_channels = any(each.reactive or each.direction for each in said)
        self._scales = {column: self._scale_of(column) for column in columns}
        if not self.names_channels and not options.channel and not {*columns} & {*CHANNELS[1:]}:
            self._refuse_other_measure(self._table.titles, "title")

    def _say(self, about: str, text: str) -> None:
        self._values.into.describe(self._table.name, about, text)

    def _understood(self, header: str, found: list[str]) -> dict[str, Measure]:
        measures = {text: measure_of(text) for text in found}
        unknown = [text for text, each in measures.items() if not each.firm]
        if unknown and not (len(found) == 1 and self._options.channel):
            advice = "If every row is kWh imported, give --channel import_kwh."
            if len(found) > 1:
                advice = f"Write AI, AE, RI or RE in it. If it does not, leave it out with {ignoring(header)}."
            raise InputError(
                f"{self._table.name}: the column {quoted(header)} seems to say what each row measures, but "
                f"{listed(unknown, 5)} is no channel or unit that is known. {advice}"
            )
        if others := [text for text, each in measures.items() if each.other]:
            problem = f"{self._table.name}: rows with {listed(others, 5)} under {quoted(header)} are not energy"
            if len(others) == len(found):
                raise InputError(f"{problem}, and it has no others. Ask for the kWh used in each half hour.")
            self._values.into.note(f"{problem}, and were left out.")
        return measures

    def _scale_of(self, column: str) -> Scale | None:
        """None where each row gives its own."""
        table = self._table
        header, below = table.typed(column), table.unit_below(column)
        for said in map(measure_of, (header, below)):
            if said.other and said.other != "peak":
                raise InputError(
                    f"{table.name}: the column {quoted(header)} is marked '{said.other}', so it does not hold the "
                    "energy used. Ask for the kWh used in each half hour."
                )
            named_active = column.endswith("_kwh") and not self.names_channels
            if (said.reactive and named_active) or (said.scale and not said.reactive and column.endswith("kvarh")):
                unit = f"{quoted(header)} {below}".strip()
                raise InputError(f"{table.name}: the column {unit} cannot be {column}: one is reactive, and one not.")
        own = scales_in(header) | scales_in(below)
        if column in CHANNELS[2:] and not self.names_channels:
            # A unit that is given for the whole file is that of its active energy.
            scales = own or {self._stated or Scale()}
        elif self._stated:
            scales = {self._stated}
        elif not own and self._row_scales:
            for scale in self._row_scales:
                self._announce(scale)
            return None
        else:
            scales = (own | self._row_scales) or {each for text in table.titles for each in scales_in_prose(text)}
        if len(scales) > 1:
            units = " and ".join(sorted(map(str, scales)))
            raise InputError(f"{table.name} gives both {units} as the unit of {quoted(header)}. {_UNIT_ADVICE}")
        self._announce(scale := next(iter(scales), Scale()), assumed=not scales)
        return scale

    def _announce(self, scale: Scale, assumed: bool = False) -> None:
        name = self._table.name
        if scale.of_power and not self._half_hours:
            raise InputError(f"{name} is in {scale}, which is power. A total must be energy, such as kWh.")
        self._say("Units", f"{scale}{', assumed because the file names none' * assumed}")
        if scale != Scale():
            taken = "taken as each half hour's mean power and " * scale.of_power
            self._values.into.note(f"{name}: readings in {scale} were {taken}converted to kWh.")

    def _refuse_other_measure(self, texts: Sequence[str], place: str) -> None:
        for text in texts:
            said = measure_of(text)
            reactive = said.reactive and not re.search(r"(?i)\bactive|wh\b", text)
            if reactive or (said.other == "cumulative" and not self._options.rising):
                advice = "Say what they are with --channel, such as --channel import_kvarh."
                raise InputError(
                    f"{self._table.name}: the {place} {quoted(text)} suggests that the readings are "
                    + (f"reactive. {advice}" if reactive else "a cumulative register. If they are not, give --rising.")
                )

    def check_footers(self) -> None:
        """They come too late to convert by."""
        if not self.names_channels and not self._options.channel and not self._scales.keys() & {*CHANNELS[1:]}:
            self._refuse_other_measure(self._table.footers, "note")
        used = {*self._scales.values(), *self._row_scales}
        for text in () if self._stated else self._table.footers:
            if (scales := scales_in_prose(text)) and not scales & used:
                raise InputError(f"{self._table.name}: the note {quoted(text)} names another unit. {_UNIT_ADVICE}")

    def read(self, batch: pl.DataFrame, flagged_by: dict[str, str] | None = None) -> pl.DataFrame:
        """With the readings as kWh or kVArh, ESTIMATED as a count, and `channel` if the rows name it.

        `flagged_by` gives the column of flags that stands beside a column of readings.
        """
        batch = self._with_measures(batch) if self._measures else batch
        factors = {
            column: (pl.col("row.power"), pl.col("row.of_power")) if scale is None else tuple(map(pl.lit, scale))
            for column, scale in self._scales.items()
            if scale != Scale()
        }
        batch = self._values.with_readings(batch, list(self._scales), factors).with_columns(pl.lit(0).alias(ESTIMATED))
        for column, flags in self._flags.items():
            said = measure_of(self._table.typed(column))
            own = [said.channel] if said.direction and said.channel in self._scales else list(self._scales)
            batch = self._flagged(batch, column, flags, own)
        for column, flag in (flagged_by or {}).items():
            batch = self._flagged(batch, flag, batch[flag].drop_nulls().unique().to_list(), [column], "each half hour")
        return batch

    def _with_measures(self, batch: pl.DataFrame) -> pl.DataFrame:
        columns = list(self._measures)
        rows = []
        for texts in batch.select(columns).unique().iter_rows():
            said = [self._measures[column].get(text) for column, text in zip(columns, texts, strict=True)]
            rows.append((*texts, *self._combined([each for each in said if each], texts)))
        schema = dict.fromkeys([*columns, "row.channel"], pl.String()) | {
            "row.power": pl.Int64(),
            "row.of_power": pl.Boolean(),
        }
        meanings = pl.DataFrame(rows, schema, orient="row")
        batch = batch.join(meanings, on=columns, how="left", nulls_equal=True, maintain_order="left")
        channel = pl.col("row.channel")
        batch = self._values.set_aside(batch, channel.is_null(), pl.lit("the channel or unit is blank"))
        batch = batch.filter(channel != "other").drop("channel", strict=False)
        return batch.with_columns(channel=channel) if self.names_channels else batch

    def _combined(self, said: list[Measure], texts: Sequence[str | None]) -> tuple[str | None, int, bool]:
        if any(each.other for each in said):
            return "other", 0, False
        scales = {each.scale for each in said if each.scale}
        directions = {each.direction for each in said if each.direction}
        reactive = any(each.reactive for each in said)
        in_watts = any(each.reactive is False and each.scale for each in said)
        if (len(scales) > 1 and not self._stated) or len(directions) > 1 or (reactive and in_watts):
            raise InputError(f"{self._table.name}: a row is marked {listed(texts)}, which cannot all be so.")
        # A blank says nothing, which matters only if the other rows say something that it might have said.
        if not said and (self.names_channels or self._row_scales - {Scale()}):
            return None, 0, False
        channel = Measure(None, reactive, next(iter(directions), None)).channel
        return channel, *next(iter(scales), Scale())

    def _flagged(
        self, batch: pl.DataFrame, column: str, flags: list[str], readings: list[str], called: str = ""
    ) -> pl.DataFrame:
        header = self._table.typed(column)
        qualities = {flag: quality_of(flag, header) for flag in flags if flag.strip()}
        quality = pl.col(column).replace_strict(qualities, default="actual", return_dtype=pl.String)
        nothing = pl.all_horizontal(pl.col(readings).fill_null(0) == 0)
        unread = quality.is_in(["missing", "unknown"]) & nothing
        name, note = self._table.name, self._values.into.note
        where = f"beside {called}" if called else f"under {quoted(header)}"
        if marks := batch.filter(unread)[column].unique().sort().to_list():
            advice = "" if called else f" If they are true zeros, give {ignoring(header)}."
            note(f"{name}: zeros marked {listed(marks)} {where} were taken as no reading.{advice}")
        unknown = batch.filter(quality == "unknown", ~nothing)[column].unique().sort()
        if marks := [flag for flag in unknown if flag.strip(" -")]:
            note(f"{name}: readings marked {listed(marks)} {where} are billed, but what that means is not known.")
        doubted = (quality == "estimated") | ((quality == "missing") & ~nothing)
        given = pl.sum_horizontal(pl.col(readings).is_not_null())
        return batch.with_columns(
            *(pl.when(~unread).then(each).alias(each) for each in readings), pl.col(ESTIMATED) + doubted * given
        )
