"""Timelines and money as SVG that needs no stylesheet."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date, timedelta
from itertools import groupby
from typing import Any, NamedTuple

from allocator.core.days import charging_year_name
from allocator.core.months import add_months
from allocator.disputes.model import DisputedPeriod, Outcome, sum_of
from allocator.reports.wording import day, pounds, render

_CHARACTER, _MARGIN = 6.9, 8
_BLUES, _GREY = ("#cfe0f1", "#a9c6e4"), "#e6e8ec"
_GREEN, _AMBER, _RED = "#cde8d5", "#f8e5b8", "#f3c9c4"
_STATUS = {"ok": _GREEN, "complete": _GREEN, "review": _AMBER, "partial": _AMBER, "estimate": _AMBER, "error": _RED}
# A claim that goes back decades must not squeeze the years that count.
_MONTHS_OUT_OF_TIME = 24

Stretch = tuple[date, date, str | None]


class Layout(NamedTuple):
    width: int
    # Where the lanes and the bars start, and how far each is set below its name.
    lanes_left: int
    bars_left: int
    drop: int
    most_ticks: int


WIDE, NARROW = Layout(900, 92, 400, 0, 10), Layout(310, 0, 0, 20, 4)


class _Box(NamedTuple):
    x: float
    width: float
    fill: str
    label: str
    title: str


def timeline_picture(periods: Sequence[Mapping[str, Any]]) -> str:
    if not periods:
        return ""
    columns = {"Supplier": "supplier", "Registered": "registered_tariff", "Correct": "tariff", "Status": "status"}
    lanes = {name: [(each["from"], each["to"], each[column]) for each in periods] for name, column in columns.items()}
    return _lanes(f"The allocations of {periods[0]['mpan']}", periods[0]["from"], periods[-1]["to"], lanes, WIDE)


def dispute_picture(outcome: Outcome, layout: Layout = WIDE) -> str:
    cut, beside = outcome.out_of_time, outcome.not_backdated
    in_time = beside.periods if beside else outcome.periods
    if not in_time:
        return ""
    periods = [*(cut.periods if cut else ()), *in_time]

    def lane(label: Callable[[DisputedPeriod], str | None]) -> list[Stretch]:
        return [(period.first, period.last, label(period)) for period in periods]

    start, last = in_time[0].first, in_time[-1].last
    claim: list[Stretch] = [(cut.first, cut.last, f"Out of time, from {day(cut.first, short=True)}")] if cut else []
    claim.append((start, last, f"{'Not backdated' if beside else 'Backdated'}: {day(start)} to {day(last)}"))
    lanes = {
        "Claim": claim,
        "Supplier": lane(lambda period: period.supplier),
        "Registered": lane(lambda period: period.registered_tariff),
        "Correct": lane(lambda period: period.correct_tariff),
        "Pricing": lane(lambda period: period.status),
    }
    first = max(periods[0].first, add_months(start, -_MONTHS_OUT_OF_TIME))
    return _lanes(f"The timeline of the claim for {outcome.mpan}", first, last, lanes, layout)


def money_picture(outcome: Outcome, layout: Layout = WIDE) -> str:
    periods = outcome.not_backdated.periods if outcome.not_backdated else outcome.periods
    groups = groupby(periods, lambda period: (charging_year_name(period.first), period.supplier))
    sums = [(year, supplier, total) for (year, supplier), own in groups if (total := sum_of(own))]
    amounts = [float(total.total_gbp) for *_, total in sums]
    if not any(amounts):
        return ""
    low, high = min(0, *amounts), max(0, *amounts)
    left, right = layout.bars_left, layout.width - _MARGIN
    scale = (right - left) / (high - low)
    zero = left - low * scale
    bars = []
    for (year, supplier, total), amount in zip(sums, amounts, strict=True):
        years = year if charging_year_name(total.last) == year else f"{year} to {charging_year_name(total.last)}"
        words = pounds(total.total_gbp) + " (partial)" * (total.status == "partial")
        fill = "#25693f" if amount < 0 else "#a8261d"
        title = "unpriced" if total.status == "unpriced" else words
        label = _fitted(", ".join(filter(None, (years, supplier))), min(220, layout.width / 2))
        bars.append(_Box(round(zero + min(amount, 0) * scale, 1), round(abs(amount) * scale, 1), fill, label, title))
    return render("case_file/templates/money.svg", layout=layout, bars=bars, zero=round(zero, 1))


def _lanes(title: str, first: date, last: date, lanes: Mapping[str, list[Stretch]], layout: Layout) -> str:
    scale = (layout.width - _MARGIN - layout.lanes_left) / ((last - first).days + 1)

    def x(when: date) -> float:
        return round(layout.lanes_left + (max(when, first) - first).days * scale, 1)

    drawn = {}
    for name, stretches in lanes.items():
        boxes: list[_Box] = []
        shown = (each for each in stretches if each[1] >= first)
        for label, alike in groupby(shown, lambda each: each[2]):
            run = list(alike)
            start, end = run[0][0], run[-1][1]
            width = round(x(end + timedelta(1)) - x(start), 1)
            fill = _STATUS.get(label or "", _GREY) if name in ("Status", "Pricing") else _BLUES[len(boxes) % 2]
            if label is None or label.startswith("Out of time"):
                fill = _GREY
            caption = f"{label or 'not known'}: {day(start)} to {day(end)}"
            boxes.append(_Box(x(start), max(width, 1), fill, _fitted(label or "not known", width - 10), caption))
        drawn[name] = boxes
    ticks = [(x(each), day(each, short=True).partition(" ")[2]) for each in _ticks(first, last, layout.most_ticks)]
    return render("case_file/templates/lanes.svg", title=title, layout=layout, lanes=drawn, ticks=ticks)


def _ticks(first: date, last: date, most: int) -> list[date]:
    """Firsts of the month, in step with April, few enough to label."""
    months = (last - first).days / 30.4
    step = next((step for step in (1, 3, 6, 12, 24, 60, 120) if months / step <= most), 600)
    april = date(first.year - 1, 4, 1)
    days = (add_months(april, number) for number in range(0, round(months) + 26, step))
    return [each for each in days if first <= each <= last]


def _fitted(label: str, width: float) -> str:
    room = int(width / _CHARACTER)
    if len(label) > room:
        label = label.replace("Site Specific ", "").replace("Aggregated ", "").partition(": ")[0].partition(", from")[0]
    return label if len(label) <= room else f"{label[: room - 1]}…" if room > 6 else ""
