"""Made-up cases, worked in memory."""

from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from zoneinfo import ZoneInfo

import polars as pl

from allocator import Workspace, investigate
from tests.portfolio.samples import mpan

M = mpan(7)
LONDON = ZoneInfo("Europe/London")
ROW = {"mpan": M, "measurement_class": "C", "voltage": "HV", "mic_kva": 120, "llfc": "P91", "supplier": "ALFA"}
ROW["effective_from"] = "2005-04-01"
CASE = {
    "mpan": M,
    "requested": date(2025, 11, 14),
    "requester": "customer",
    "ground": "voltage",
    "explanation": "Metered at 400 V.",
    "incorrect_since": date(2025, 4, 1),
    "backdating_justification": "It always was.",
    "correction": {"voltage": "LV"},
}


@cache
def shipped():
    """One workspace with nothing imported, which records nothing."""
    return Workspace(record=False)


def frame(rows):
    names = list(dict.fromkeys(name for row in rows for name in row))
    return pl.DataFrame({name: [str(row.get(name, "")) for row in rows] for name in names})


def worked(rows=({},), consumption=None, workspace=None, host_rates=False, **changes):
    case = CASE | changes
    portfolio = frame([ROW | {"mpan": case["mpan"]} | row for row in rows])
    return investigate(
        case, portfolio=portfolio, consumption=consumption, host_rates=host_rates, workspace=workspace or shipped()
    )


def result(*arguments, **changes):
    return worked(*arguments, **changes).to_dict()


def codes(found):
    return [finding["code"] for finding in found["findings"]]


def half_hours(first, last):
    start, end = (datetime.combine(day, time(), LONDON).astimezone(UTC) for day in (first, last + timedelta(1)))
    return [start + timedelta(minutes=30 * number) for number in range((end - start) // timedelta(minutes=30))]


def flat(first, last, kwh=10.0):
    return pl.DataFrame({"start_utc": half_hours(first, last)}).with_columns(
        mpan=pl.lit(M), import_kwh=kwh, import_kvarh=0.0, export_kvarh=0.0
    )
