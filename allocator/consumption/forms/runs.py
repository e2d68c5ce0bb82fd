"""Finds a day's half-hour columns by their shape: 46 to 50 headers that differ only in a number or a time."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from allocator.core import cells
from allocator.core.errors import InputError

_FEWEST, _MOST = 46, 50
_TIME = re.compile(r"(\d{1,2})[:.h_](\d\d)(?::00)?(?!\d) ?([ap]m)?", re.IGNORECASE)
_VARIES = re.compile(r"\d+(?:[:.h_]\d+)*(?: ?[ap]m\b)?", re.IGNORECASE)
_LONG_DAY = re.compile(r"(?i)dst|extra|long|clock|bst|gmt|addit|spare|repeat|(?<!\d)(?:49|50)(?!\d)|\b0?[12]:[03]0")
_STARTS, _ENDS = list(range(0, 1440, 30)), list(range(30, 1441, 30))


class Run(NamedTuple):
    columns: list[str]
    # Headed by times of day, and not by the half hours' places in it.
    timed: bool
    # For a timed run, the columns of the hour that comes twice.
    repeated: list[str]
    # What its headers have in common.
    label: str


def find_runs(name: str, headers: Mapping[str, str]) -> list[Run]:
    """`headers` has each column that matched nothing else, in order, with its header as typed."""
    alike: dict[str, dict[str, str]] = defaultdict(dict)
    for column, header in headers.items():
        if (text := _plain(header)) and re.search(r"\d", text):
            alike[" ".join(_VARIES.sub(" ", text).lower().split())][column] = text
    runs = [_run(name, label, group) for label, group in alike.items() if len(group) >= _FEWEST]
    if len(runs) == 1 and len(runs[0].columns) == 48 and not runs[0].repeated:
        run = runs[0]
        after = list(headers)[list(headers).index(run.columns[0]) :]
        extra = [column for column in after if column not in run.columns and _LONG_DAY.search(headers[column])]
        if len(extra) == 2:
            return [run._replace(repeated=extra) if run.timed else run._replace(columns=run.columns + extra)]
    return runs


def _plain(header: str) -> str:
    """A spreadsheet may have turned a time into a fraction of a day, or 24:00 into a date."""
    if re.fullmatch(r"0[.,]\d{3,}|0[.,](?:25|5|75)", header):
        return "{}:{:02}".format(*divmod(round(float(header.replace(",", ".")) * 1440), 60))
    header = re.sub(r"^(?:1899-12-3[01]|1900-01-01)(?:[T ]|$)", "", header) or "24:00"
    return re.sub(r"^(\d+)\.0$", r"\1", header)


def _run(name: str, label: str, group: dict[str, str]) -> Run:
    columns, texts = list(group), list(group.values())
    if sum(bool(_TIME.search(text)) for text in texts) >= _FEWEST:
        return _timed(name, label, columns, [_minutes(text) for text in texts])
    figures = zip(*(map(int, re.findall(r"\d{1,6}", text)) for text in texts), strict=False)
    numbers = list(max(figures, key=lambda each: len(set(each))))
    if all(number % 100 in (0, 30) for number in numbers):
        return _timed(name, label, columns, [number // 100 * 60 + number % 100 for number in numbers])
    first = min(numbers)
    if sorted(numbers) != list(range(first, first + len(numbers))) or first > 1 or len(numbers) > _MOST:
        raise InputError(f"{name}: the half-hour columns should be numbered from 1 to at most 50, each once.")
    return Run([column for _, column in sorted(zip(numbers, columns, strict=True))], False, [], label)


def _minutes(text: str) -> int:
    if not (found := _TIME.search(text)):
        # Midnight, as a fraction of a day.
        return {"0": 0, "1": 1440}.get(text, -1)
    hour = int(found[1]) % 12 + 12 * (found[3].lower() == "pm") if found[3] else int(found[1])
    return hour * 60 + int(found[2])


def _timed(name: str, label: str, columns: list[str], minutes: list[int]) -> Run:
    if minutes[0] == 30:
        minutes = [1440 if minute in (0, 1439) else minute for minute in minutes]
    if minutes == list(range(minutes[0], minutes[0] + 30 * _MOST, 30)) and minutes[0] in (0, 30):
        # Times that run on past midnight count the hours since it began.
        return Run(columns, False, [], label)
    again = [at for at, minute in enumerate(minutes) if minute in minutes[:at]]
    once = [minute for at, minute in enumerate(minutes) if at not in again]
    if once not in (_STARTS, _ENDS) or [minutes[at] for at in again] not in ([], once[2:4], [60, 90]):
        raise InputError(
            f"{name}: columns headed by times should run from 00:00 to 23:30, or from 00:30 to 24:00, each once. "
            f"These start at {cells.quoted(columns[0])}. For days of 46 to 50 half hours, number the columns from 1."
        )
    return Run([each for at, each in enumerate(columns) if at not in again], True, [columns[at] for at in again], label)
