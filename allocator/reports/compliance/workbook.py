"""The report as a workbook: a summary with Excel's own charts, then a sheet for each table and list."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from math import ceil
from pathlib import Path
from typing import IO, Any

import polars as pl
from xlsxwriter import Workbook

from allocator.allocation.findings.tally import VERDICTS
from allocator.files.writing.workbook import close_workbook
from allocator.reports.compliance import prose
from allocator.reports.compliance.costs import PARTS, named
from allocator.reports.compliance.earlier import ACTIONS_SHEET
from allocator.reports.compliance.headings import heading
from allocator.reports.compliance.ledger import MpanList
from allocator.reports.compliance.prose import Contents
from allocator.reports.compliance.sheets import Cells, Sheet, most_rows, on_a4
from allocator.reports.compliance.tallies import DUOS_SUMS, MOST_BARS, commonest, costliest
from allocator.reports.wording import visible

_SUMMARY, _CHARTS = "Summary", "Chart data"
# The summary's columns, and how many characters fit across them.
_WIDTHS, _LINE = (36, 18, 70), 120
_CHART_ROWS = 16
_VERDICT_COLOURS = ("#A8261D", "#D99A1C", "#25693F", "#A3ACB8")
# As the columns are headed, which is what programs that read the workbook expect.
_VERDICTS = {verdict: heading(verdict) for verdict in VERDICTS}
_MONEY_COLOURS = dict(zip(DUOS_SUMS, ("#1F4E79", "#8FB4D9"), strict=True))
# Most right MPANs may have some gap, and a list of them all would swamp the workbook.
_MOST_IN_PART = 10_000


def write_workbook(contents: Contents, file: IO[bytes], scratch: Path) -> list[str]:
    book = Workbook(file, {"constant_memory": True, "tmpdir": str(scratch), "use_zip64": True})
    book.set_properties({"title": visible(contents.title)})
    tables, cells = list(_tables(contents)), Cells(book)
    notes = [note for table in tables if (note := table.overflow)]
    try:
        summary = _Summary(cells)
        summary.write(contents, tables, notes)
        for table in tables:
            cells.fill(table)
        summary.draw(contents)
        close_workbook(book)
    finally:
        for sheet in book.worksheets():
            with suppress(OSError):
                sheet.row_data_fh.close()
    return notes


def _tables(contents: Contents) -> Iterator[Sheet]:
    def whole(name: str, about: str, frame: pl.DataFrame) -> Sheet:
        return Sheet(name, about, frame.height, [frame])

    def listed(name: str, about: str, listing: MpanList) -> Sheet:
        worded = pl.col("^verdict$").replace(_VERDICTS), contents.tallies.distributor()
        frames = (each.with_columns(worded) for each in listing.frames(most_rows()))
        return Sheet(name, about, listing.height, frames)

    tallies, groups, notes = contents.tallies, contents.tallies.by_group(), prose.NOTES
    yield listed(ACTIONS_SHEET, f"{notes['actions']} A negative amount is an overcharge.", contents.actions)
    yield whole("Who must act", "Each of those under the party that must act first.", tallies.by_owner())
    if contents.comparison:
        yield listed("Changes", "MPANs with an error or a review in either run.", contents.comparison.changes)
    yield whole("Findings", notes["findings"], tallies.by_finding())
    yield whole("Distributors", "Most money first.", groups["distributor"])
    yield whole("Suppliers", "Most money first.", groups["supplier"])
    yield whole("Bands", notes["bands"], groups["band"])
    yield listed("Default tariff", notes["defaults"], contents.defaults)
    yield listed("No Residual", notes["no_residual"], contents.no_residual)
    yield listed("Not checked", notes["unchecked"], contents.unchecked)
    yield whole("Why not checked", "The same by cause.", tallies.by_reason())
    yield whole("Checked in part", notes["limits"], tallies.by_limit())
    yield whole("Schedules to import", "Without these, no LLFC can be proved right.", tallies.by_schedule_wanted())
    yield whole("Schedules used", "The schedules of charges that the MPANs were held against.", contents.schedules)
    yield whole("Taken as usual", notes["usual"], tallies.by_limit("usual"))
    about = f"The first {_MOST_IN_PART:,} right MPANs that were checked in part, each with what was not tested."
    yield whole("Right, with gaps", about, contents.in_part.first(_MOST_IN_PART))
    yield whole("Costs", "Each kind of charge. A blank was not priced.", _costs(contents))
    if contents.period:
        yield whole("Period", f"{notes['period']} A negative amount is an overcharge.", contents.period.spells)
    yield whole("Cases", notes["cases"], contents.cases.rows)


def _costs(contents: Contents) -> pl.DataFrame:
    summary = contents.summary
    spans = {
        "A year": summary.costs,
        "The period's days": summary.period_costs,
        "A year, last time": summary.earlier_costs,
    }
    rows = [
        (span, PARTS[part][0], cost.overcharged_gbp, cost.undercharged_gbp, cost.exact_gbp, cost.unpriced)
        for span, costs in spans.items()
        for part, cost in (costs or {}).items()
    ]
    sums = dict.fromkeys(("overcharged", "undercharged", "of_which_exact"), pl.Decimal(38, 2))
    return pl.DataFrame(rows, {"over": pl.String, "charge": pl.String, **sums, "unpriced": pl.Int64}, orient="row")


class _Summary:
    """Written from top to bottom, as a workbook in constant memory must be."""

    def __init__(self, cells: Cells) -> None:
        self._cells, self._book = cells, cells.book
        self._sheet, self._row, self._charts_at = self._book.add_worksheet(_SUMMARY), 0, 0
        self._wrapped = self._book.add_format({"text_wrap": True, "valign": "top"})
        self._bold = self._book.add_format({"text_wrap": True, "valign": "top", "bold": True})
        for at, width in enumerate(_WIDTHS):
            self._sheet.set_column(at, at, width)
        self._sheet.hide_gridlines(2)
        on_a4(self._sheet)

    def write(self, contents: Contents, tables: list[Sheet], overflows: list[str]) -> None:
        self._sheet.set_row(0, 26)
        self._cells.write(self._sheet, 0, 0, contents.title, self._book.add_format({"bold": True, "font_size": 16}))
        self._row = 1
        self._paragraph(contents.subject)
        self._row += 1
        for sentence in (*prose.opening(contents).values(), *overflows):
            self._paragraph(sentence, self._bold)
        self._heading("The answer")
        for name in ("mpans", *VERDICTS):
            self._line(heading(name), contents.tallies.totals[name])
        for part, cost in contents.summary.costs.items():
            for measure in ("overcharged_gbp", "undercharged_gbp", "unpriced"):
                amount = getattr(cost, measure)
                self._line(
                    heading(named(part, measure)), "not priced" if amount is None else amount, f"  {PARTS[part][0]}"
                )
        self._row += 1
        for sentence in prose.qualifications(contents):
            self._paragraph(sentence)
        for sentence in prose.period_notes(contents.period) if contents.period else ():
            self._paragraph(sentence)
        if contents.comparison:
            self._heading("Changes")
            for sentence in (f"Compared with {contents.comparison.earlier.name}.", *contents.cautions):
                self._paragraph(sentence)
            for change, number in contents.comparison.counts.items():
                self._line(change.capitalize(), number)
        self._charts_at, self._row = self._row + 1, self._row + 2 * _CHART_ROWS + 1
        self._heading("Sheets", "Rows")
        for table in tables:
            self._sheet.write_url(self._row, 0, f"internal:'{table.name}'!A1", string=table.name)
            self._line(None, table.height, f"  {table.about}")
        self._heading("Rules, data and audit")
        for name, value in (*contents.basis.items(), *(("Warning", warning) for warning in contents.warnings)):
            self._paragraph(value, label=name)

    def draw(self, contents: Contents) -> None:
        tallies, groups = contents.tallies, contents.tallies.by_group()
        verdicts = pl.DataFrame({"verdict": _VERDICTS.values(), "mpans": [tallies.totals[name] for name in VERDICTS]})
        findings, counts = tallies.by_finding(), {"mpans": "#1F4E79"}
        drawn = [
            ("MPANs", verdicts, counts),
            ("MPANs with the commonest findings", commonest(findings), counts),
            ("Most DUoS a year, by distributor", costliest(groups["distributor"]), _MONEY_COLOURS),
            ("Most DUoS a year, by supplier", costliest(groups["supplier"]), _MONEY_COLOURS),
        ]
        data = self._book.add_worksheet(_CHARTS)
        data.set_column(0, 0, 40)
        data.set_column(1, 2, 22)
        for at, (title, frame, colours) in enumerate(each for each in drawn if each[1].height):
            top, shown = at * (MOST_BARS + 2), frame.select(frame.columns[0], *colours)
            for row, values in enumerate([tuple(map(heading, shown.columns)), *shown.rows()], top):
                for column, value in enumerate(values):
                    self._cells.write(data, row, column, value, self._cells.header if row == top else None)
            chart = self._chart(title, shown, top, colours, _VERDICT_COLOURS if frame is verdicts else ())
            self._sheet.insert_chart(self._charts_at + at // 2 * _CHART_ROWS, 0, chart, {"x_offset": at % 2 * 440})

    def _chart(self, title: str, frame: pl.DataFrame, top: int, colours: Mapping[str, str], points: Any) -> Any:
        chart, money = self._book.add_chart({"type": "bar", "subtype": "stacked"}), len(colours) > 1
        for column, (name, colour) in enumerate(colours.items(), 1):
            series = {
                "name": heading(name),
                "categories": [_CHARTS, top + 1, 0, top + frame.height, 0],
                "values": [_CHARTS, top + 1, column, top + frame.height, column],
                # Previews draw from these copies, which constant memory would leave empty.
                "categories_data": [visible(label)[:255] for label in frame.to_series()],
                "values_data": [float(value) for value in frame[name]],
                "fill": {"color": colour},
                "points": [{"fill": {"color": each}} for each in points],
                "gap": 50,
            }
            chart.add_series(series)
        chart.set_title({"name": title, "name_font": {"size": 11}})
        # In a bar chart the categories are on the y axis.
        chart.set_y_axis({"reverse": True})
        lines = {"visible": True, "line": {"color": "#D5DAE1"}}
        labels = {"num_format": "£#,##0" if money else "#,##0", "num_font": {"size": 8, "rotation": -45}}
        chart.set_x_axis(labels | {"major_gridlines": lines})
        chart.set_legend({"position": "bottom"} if money else {"none": True})
        chart.set_size({"width": 430, "height": 20 * _CHART_ROWS - 10})
        return chart

    def _heading(self, *titles: str) -> None:
        self._row += 1
        for column, title in enumerate((*titles, "", "")[: len(_WIDTHS)]):
            self._sheet.write(self._row, column, title, self._cells.header)
        self._row += 1

    def _line(self, *values: object) -> None:
        for column, value in enumerate(values):
            self._cells.write(self._sheet, self._row, column, value)
        self._row += 1

    def _paragraph(self, text: str, style: Any = None, label: str = "") -> None:
        """Excel does not fit a row to a merged cell."""
        first, style = int(bool(label)), style or self._wrapped
        lines = max(ceil(len(text) / (_LINE - first * _WIDTHS[0])), ceil(len(label) / _WIDTHS[0]))
        self._sheet.set_row(self._row, min(15 * lines + 1, 400))
        if label:
            self._cells.write(self._sheet, self._row, 0, label, style)
        self._sheet.merge_range(self._row, first, self._row, len(_WIDTHS) - 1, "", style)
        self._cells.write(self._sheet, self._row, first, text, style)
        self._row += 1
